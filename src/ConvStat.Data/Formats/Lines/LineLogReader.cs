using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats.Lines;

/// <summary>Reads a log that has an entry on each line, and skips lines that do not match the log's layout.</summary>
/// <param name="kind">Null for a layout that the user gave.</param>
internal sealed class LineLogReader(
    InputFile file,
    RowOptions options,
    Func<ILineMatcher> newMatcher,
    LogKind? kind = null
) : IChunkedText
{
    private readonly System.Collections.Concurrent.ConcurrentBag<ILineMatcher> idle = [];
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, bool> bounded = new();

    private static readonly string[] RequestParts = ["method", "path"];

    public bool IsLog => true;

    public Dataset Read()
    {
        var builder = file.NewBuilder(options: options);
        var table = new TableReader(file, builder);
        ChunkPipeline.Run(file, this, builder, table.Add);
        var data = table.Finish();
        data.Warnings.AddRange(
            bounded
                .Keys.OrderBy(name => name, Names.Comparer)
                .Select(name =>
                    $"Some values of '{name}' have a plus sign, so they are only lower bounds: the line was logged before the request had ended. For the whole values, turn off '{kind!.LowerBounds.Cause}'."
                )
        );
        return data;
    }

    public int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast) => ChunkPipeline.WholeLines(text);

    public Action<TextChunk, RowParser> Reader() => Read;

    [MethodImpl(Jit.Hot)]
    private void Read(TextChunk chunk, RowParser parser)
    {
        var (matcher, row, lastWidth) = (idle.TryTake(out var free) ? free : newMatcher(), new LineRow(), 0);
        for (var lines = new LineCursor(chunk); lines.Next(); )
        {
            row.Load(chunk.Buffer, lines.Start, lines.Length);
            if (lines.Length == 0)
                parser.Batch.Skipped++;
            // Only a closing sign shows that a last line without its line feed is whole: 13 may be the start of 1300.
            else if (
                matcher.Match(row) is { } columns
                && !(lines.MayBeUnfinished && (row.Line[^1] is not ('"' or ']' or '}') || row.Width < lastWidth))
            )
                lastWidth = Add(columns, row, lines.Number, parser);
            else
                parser.Batch.Foreign.Add(lines.Number, row.Line, lines.MayBeUnfinished);
        }

        idle.Add(matcher);
    }

    /// <returns>The number of fields in the line.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(Columns columns, LineRow row, long number, RowParser parser)
    {
        var (layout, width) = (columns.Layout ?? Bind(columns, number), row.Width);
        foreach (int column in columns.Repeated)
            row.Repeat(column);
        if (columns.Request >= 0)
            row.AddMethodAndPath(columns.Request);
        if (columns.Target >= 0)
            row.CutQuery(columns.Target);
        foreach (int column in columns.Bounds)
        {
            if (row.Label(column) is ['+', ..])
                bounded.TryAdd(columns.Names[column], true);
        }

        parser.Add(layout, row, number);
        return width;
    }

    private Layout Bind(Columns columns, long number)
    {
        string[] names = columns.Names;
        TableHeader.CheckWidth(names.Length, InputFile.Line(number));
        var mentioned = new HashSet<string>(options.Mentioned, Names.Comparer);
        columns.Repeated = kind is null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, names.Length)
                    .Where(i => mentioned.Contains(ByPlace(i)) && Names.IndexOf(names, ByPlace(i)) < 0 && IsUnkeyed(i)),
            ];
        // A log that has keys of these names keeps them.
        string[] derived = [.. RequestParts.Select(name => Names.IndexOf(names, name) < 0 ? name : "")];
        columns.Request =
            kind is not null && derived.Any(mentioned.Contains)
                ? Array.FindIndex(names, name => name is "request" or "http_request")
                : -1;
        columns.Target =
            mentioned.Contains("path") && kind?.Layouts[0].Names.Contains("path") == true
                ? Names.IndexOf(names, "path")
                : -1;
        var layout = new Layout(
            [.. names, .. columns.Repeated.Select(ByPlace), .. columns.Request < 0 ? [] : derived],
            options
        );
        columns.Bounds = Array.FindAll(layout.Values, column =>
            column >= 0 && kind?.LowerBounds.Columns.Contains(layout.Headings[column]) == true
        );
        return columns.Layout = layout;

        static string ByPlace(int column) => $"field{TextFormat.Of(column + 1)}";

        // A line that has a key where others have an unnamed field holds something else there.
        bool IsUnkeyed(int column) =>
            kind!.Layouts.Any(each =>
                each.Names.Contains(names[column])
                || each.Variant?.Layout.Tail.Contains(names[column]) == true
                || each.Tail.Contains(names[column])
            );
    }
}
