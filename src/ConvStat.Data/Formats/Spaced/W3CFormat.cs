using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats.Spaced;

/// <summary>The W3C extended log format of IIS and CloudFront: a #Fields line names the columns, and may do so again.</summary>
internal sealed class W3CFormat : IFileFormat
{
    /// <summary>Only directives and blank lines may stand before it, and in Exchange's logs a header of the same names.</summary>
    private static readonly Regex Start = new(
        @"\A((?<header>[^#\r\n][^\r\n]*)\r?\n)?(?>(?:(?!#Fields[:\s])#[^\n]*\n|[ \t\r]*\n)*)#Fields[:\s] *(?<names>[^\r\n]*)(?>\s*(#[^\n]*\s*)*)(?<row>[^\r\n]*)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    );

    /// <summary>Above a delimited table that it does not describe, such a line is only a comment.</summary>
    public bool Recognizes(InputFile file) =>
        file.Format.Header is null
        && Start.Match(file.Text.Preview) is { Success: true, Groups: var parts }
        && (!parts["header"].Success || parts["header"].Value.Trim() == parts["names"].Value.Trim())
        && (
            parts["names"].Value.IndexOfAny([',', ';', '|']) >= 0
            || parts["row"].Value.IndexOfAny([',', ';', '|']) < 0
            || parts["row"].Value.Trim().IndexOfAny([' ', '\t']) >= 0
        );

    public Dataset Read(InputFile file)
    {
        file.Decisions.Add("format: W3C extended log");
        var builder = file.NewBuilder();
        var table = new TableReader(file, builder);
        var text = new Chunks(file);
        ChunkPipeline.Run(file, text, builder, table.Add);
        file.Decisions.Add(
            $"delimiter: {text.First?.Separator switch { null => "space or tab", '\t' => "tab", var sign => $"'{sign}'" }}"
        );
        file.Decisions.Add($"header: {text.First?.Header.Place}");
        return table.Finish();
    }

    /// <param name="Separator">Null where the names stand between spaces, and the values between spaces or tabs.</param>
    private sealed record Fields(TableHeader Header, char? Separator);

    private sealed class Chunks(InputFile file) : IChunkedText
    {
        private const string Directive = "#Fields";

        // The last #Fields line before the chunk that was just cut, and the last in it.
        private (string Line, long Number)? before,
            latest;

        public Fields? First { get; private set; }

        public bool IsLog => false;

        public int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast)
        {
            int whole = ChunkPipeline.WholeLines(text);
            before = latest;
            for (int at = 0; text[at..whole].IndexOf('#') is >= 0 and int ahead; at += text[at..].IndexOf('\n'))
            {
                at += ahead;
                var line = text.Slice(at, text[at..].IndexOf('\n'));
                if ((at == 0 || text[at - 1] is '\n' or '\uFEFF') && IsDirective(line))
                    latest = (line.ToString(), firstLine + ChunkReader.CountLines(text[..at]));
            }
            return whole;
        }

        public Action<TextChunk, RowParser> Reader()
        {
            var earlier = before;
            return (chunk, parser) => Read(chunk, parser, earlier is var (line, number) ? Parse(line, number) : null);
        }

        private static bool IsDirective(ReadOnlySpan<char> line) =>
            line.Length > Directive.Length
            && line.StartsWith(Directive.AsSpan(), StringComparison.OrdinalIgnoreCase)
            && line[Directive.Length] is ':' or ' ' or '\t';

        [MethodImpl(Jit.Hot)]
        private void Read(TextChunk chunk, RowParser parser, Fields? fields)
        {
            for (var row = new SplitRow(chunk.Buffer.AsMemory(0, chunk.Length), chunk.FirstLine); row.NextLine(); )
            {
                if (IsDirective(row.Line))
                {
                    fields = Parse(row.Line.ToString(), row.Number);
                    First ??= fields;
                }
                else if (fields is null || row.Line is ['#', ..])
                {
                    parser.Batch.Skipped++;
                }
                else if (chunk.EndsMidLine && row.IsLast)
                {
                    parser.Batch.Foreign.Add(row.Number, row.Line, isUnfinished: true);
                }
                else
                {
                    // IIS writes a quote as it came, so quotes count only where the line does not fit without them.
                    char separator = fields.Separator ?? (row.Line.IndexOf('\t') >= 0 ? '\t' : ' ');
                    row.SplitAt(separator, quotes: fields.Separator is not null);
                    if (
                        separator == ' '
                        && (row.Width != fields.Header.Layout.Headings.Length || row.Line.IndexOf("  ".AsSpan()) >= 0)
                    )
                        row.SplitAtSpaces();
                    else if (separator == ' ')
                        row.DropQuotes();
                    fields.Header.Read(row, row.Number, parser);
                }
            }
        }

        private Fields Parse(string line, long number)
        {
            string names = line[(Directive.Length + 1)..].Trim();
            char? separator = file.Format.Delimiter is { } given and not (' ' or '\t')
                ? given
                : ",;|".Cast<char?>().FirstOrDefault(sign => names.Contains(sign!.Value));
            string[] headings = separator is { } sign
                ? names.Split(sign)
                : names.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            return new(new(headings, file.Rows, InputFile.Line(number)) { IsOfServer = true }, separator);
        }
    }
}
