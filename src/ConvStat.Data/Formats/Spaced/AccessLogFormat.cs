using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Spaced;

/// <summary>
/// The common and combined log formats of nginx and Apache. They have no header, so the columns get the names of nginx's
/// variables. A later field like <c>rt=0.004</c> is named by its key, and any other by its place, as <c>field10</c>.
/// </summary>
internal sealed class AccessLogFormat : IFileFormat, IChunkedText
{
    private const int RequiredFields = 7;

    private static readonly string[] Standard =
    [
        "remote_addr",
        "ident",
        "remote_user",
        "time_local",
        "request",
        "status",
        "body_bytes_sent",
        "http_referer",
        "http_user_agent",
    ];

    private static readonly Regex FirstLine = new(
        @"\A\s*\S+ \S+ \S+ \[[0-9]{1,2}/[A-Za-z]{3}/[0-9]{4}:[^\]\n]+\] ""[^\n]*"" [0-9]{3} "
    );

    public bool Recognizes(InputFile file) =>
        file.Format.Delimiter is null or ' ' && FirstLine.IsMatch(file.Text.Preview);

    public Dataset Read(InputFile file)
    {
        file.Decisions.AddRange(["format: access log", "delimiter: space", "header: none"]);
        var builder = file.NewBuilder();
        var table = new TableReader(file, builder);
        ChunkPipeline.Run(file, this, builder, table.Add);
        return table.Finish();
    }

    public int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast) => ChunkPipeline.WholeLines(text);

    public Action<TextChunk, RowParser> Reader() => Read;

    [MethodImpl(Jit.Hot)]
    private static void Read(TextChunk chunk, RowParser parser)
    {
        var layouts = new LabelCache<Layout>(names =>
            new(
                names.Split(' ').Select((name, i) => name.Length > 0 ? name : $"field{TextFormat.Of(i + 1)}"),
                parser.Options
            )
        );
        var key = new char[256];
        for (var row = new SplitRow(chunk.Buffer.AsMemory(0, chunk.Length), chunk.FirstLine); row.NextLine(); )
        {
            bool isCombined = row.Line.IndexOf("\" \"".AsSpan()) >= 0;
            row.SplitAtSpaces(brackets: true);
            if (row.Width == 0)
            {
                parser.Batch.Skipped++;
                continue;
            }
            if (row.Width < RequiredFields || !NumberText.IsSmallWhole(row.Label(5), out _) || row.Label(5).Length != 3)
                throw FileSource.Malformed(
                    $"Line {TextFormat.Of(row.Number)} is not a whole entry of an access log: {TextFormat.Quote(row.Line.ToString())}. Remove it; if the log is still being written, try again."
                );

            int length = 0;
            for (int column = 0; column < row.Width; column++)
            {
                var name =
                    column < (isCombined ? Standard.Length : RequiredFields)
                        ? Standard[column].AsSpan()
                        : KeyOf(row.Label(column));
                if (key.Length <= length + name.Length)
                    Array.Resize(ref key, 2 * (length + name.Length + 1));
                name.CopyTo(key.AsSpan(length));
                length += name.Length;
                key[length++] = ' ';
                if (column >= (isCombined ? Standard.Length : RequiredFields) && !name.IsEmpty)
                    row.Shorten(column, name.Length + 1);
            }
            parser.Add(layouts.Get(key.AsSpan(0, length - 1)), row, row.Number);
        }
    }

    private static ReadOnlySpan<char> KeyOf(ReadOnlySpan<char> field)
    {
        int length = 0;
        while (length < field.Length && (char.IsLetterOrDigit(field[length]) || field[length] is '_' or '-'))
            length++;
        return length < field.Length && field[length] == '=' ? field[..length] : default;
    }
}
