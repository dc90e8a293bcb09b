using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats.Delimited;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Spaced;

/// <summary>A table whose columns are set off by runs of spaces, as tools print them.</summary>
internal sealed class SpacedTextFormat : IFileFormat
{
    public bool Recognizes(InputFile file)
    {
        if (file.Format.Header is { Length: var names })
            return names > 1
                && file.Format.Delimiter is null or ' '
                && (file.Format.Delimiter == ' ' || DelimiterFinder.Find(file) is null);
        if (file.Format.Delimiter is null or ' ' && UnderlinedColumns.Find(file.Text.Preview) is not null)
            return true;
        if (
            file.Format.Delimiter is not (null or ' ')
            || file.Text.Preview.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            || FindHeader(file) is not var (line, headings)
        )
            return false;
        if (file.Format.Delimiter == ' ')
            return line.StartsWith("#", StringComparison.Ordinal)
                || DelimiterFinder
                    .Preview(file, ' ')
                    .Where(row => row.Reach() > 0)
                    .Select(row => row.Width)
                    .Distinct()
                    .Count() > 1;

        // "Wait time" over "1 234" or "1.5 s" is one column.
        return DelimiterFinder.Find(file) is null
            && !(file.Rows.Required.Any() && HeaderFinder.HasRequired(new ValueRow([line]), file.Rows))
            && file.Text.Preview.Split('\n')
                .SkipWhile(each => each.Trim() != line)
                .Skip(1)
                .Take(HeaderFinder.Rows)
                .Any(each => each.Trim().Length > 0 && FieldReader.ReadAsNamed(each).Kind == ValueKind.Text)
            && headings.Length > 1;
    }

    public Dataset Read(InputFile file)
    {
        file.Decisions.AddRange(["format: text in columns", "delimiter: spaces"]);
        var underlined = file.Format.Header is null ? UnderlinedColumns.Find(file.Text.Preview) : null;
        var (line, headings) =
            underlined is not null ? Underlined(underlined)
            : file.Format.Header is null ? FindHeader(file)!.Value
            : default;
        long number = underlined?.HeaderLine
            ?? (line is null ? 0 : Array.FindIndex(file.Text.Preview.Split('\n'), each => each.Trim() == line) + 1);
        var header = line is null
            ? TableHeader.Given(file, SplitRow.Preview(file.Text.Preview))
            : new(headings, file.Rows, InputFile.Line(number)) { AllowsShortRows = false };
        var builder = file.NewBuilder();
        var table = new TableReader(file, builder);
        ChunkPipeline.Run(
            file,
            new Chunks(header, underlined is null ? number : number + 1, underlined),
            builder,
            batch => table.Add(batch, header)
        );
        return table.Finish();
    }

    private static (string Line, string[] Headings) Underlined(UnderlinedColumns columns)
    {
        var row = new SplitRow(columns.Header.AsMemory(), 1);
        _ = row.NextLine() && row.TrySplitIn(columns.Gaps);
        return (columns.Header, [.. Enumerable.Range(0, row.Width).Select(column => row.Label(column).ToString())]);
    }

    /// <summary>The last row of words above the first with numbers, if it has as many fields as most rows below it.</summary>
    private static (string Line, string[] Headings)? FindHeader(InputFile file)
    {
        string[] lines = file.Text.Preview.Split(['\n'], HeaderFinder.Rows + 1);
        var rows = SplitRow.Preview(file.Text.Preview);
        int first = Enumerable
            .Range(0, rows.Count)
            .Where(i => lines[i].TrimStart() is not ['#', ..] && HasNumber(rows[i]) && IsUsual(i))
            .DefaultIfEmpty(-1)
            .First();
        for (int i = first - 1; i >= 0; i--)
        {
            string[] headings = HeaderFinder.WithoutCommentSign(HeaderFinder.Headings(rows[i]), rows[first].Width);
            if (headings is [['#', _, ..] marked, ..])
                headings[0] = marked[1..];
            if (
                headings.Length == rows[first].Width
                && !HasNumber(rows[i])
                && !Array.TrueForAll(headings, heading => heading.Trim('-', '=').Length == 0)
            )
                return (lines[i].Trim(), headings);
        }
        return null;

        bool IsUsual(int i) =>
            rows.Skip(i).Where(row => row.Width > 0).ToList() is var rest
            && 2 * rest.Count(row => row.Width == rows[i].Width) >= rest.Count;

        static bool HasNumber(Row row) =>
            Enumerable
                .Range(0, row.Width)
                .Any(column =>
                    FieldReader.ReadAsNamed(row.GetValue(column)).IsNumber && !char.IsLetter(row.Label(column)[0])
                );
    }

    private sealed class Chunks(TableHeader header, long headerLine, UnderlinedColumns? underlined) : IChunkedText
    {
        private static readonly Regex Closing = new(@"\n\r?\n(?=[A-Za-z ]+:\r?\n-+\r?\n)");

        // A blank line and an underlined heading, such as Log Parser's "Statistics:", end the table.
        private long endLine = long.MaxValue;

        public bool IsLog => false;

        public int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast)
        {
            if (
                endLine == long.MaxValue
                && (text.IndexOf(":\n-".AsSpan()) >= 0 || text.IndexOf(":\r\n-".AsSpan()) >= 0)
                && Closing.Match(text.ToString()) is { Success: true } found
                && firstLine + ChunkReader.CountLines(text[..(found.Index + found.Length)]) is var line
                && line > headerLine
            )
                endLine = line;
            return ChunkPipeline.WholeLines(text);
        }

        public Action<TextChunk, RowParser> Reader()
        {
            long end = endLine;
            return (chunk, parser) => Read(chunk, parser, end);
        }

        [MethodImpl(Jit.Hot)]
        private void Read(TextChunk chunk, RowParser parser, long end)
        {
            for (var row = new SplitRow(chunk.Buffer.AsMemory(0, chunk.Length), chunk.FirstLine); row.NextLine(); )
            {
                if (underlined is null || !row.TrySplitIn(underlined.Gaps))
                    row.SplitAtSpaces();
                if (row.Number >= end && row.Reach() > 0)
                    parser.Batch.Foreign.Add(row.Number, row.Line);
                else if (
                    row.Number > headerLine
                    && (row.Line is ['#', ..] || (row.Line is ['(', ..] && UnderlinedColumns.IsRowCount(row.Line)))
                )
                    parser.Batch.Skipped++;
                else if (row.Number > headerLine)
                    header.Read(row, row.Number, parser);
            }
        }
    }
}
