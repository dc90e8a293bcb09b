using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats.Lines;

/// <summary>Reads a log that has an entry on each line, and leaves out the lines that are none.</summary>
internal sealed class LineLogReader(InputFile file, RowOptions options, Func<ILineMatcher> newMatcher) : IChunkedText
{
    private readonly System.Collections.Concurrent.ConcurrentBag<ILineMatcher> idle = [];

    public Dataset Read()
    {
        var builder = file.NewBuilder(options: options);
        var table = new TableReader(file, builder);
        ChunkPipeline.Run(file, this, builder, table.Add);
        return table.Finish();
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
                parser.Add(columns.Layout ??= new(columns.Names, options), row, lines.Number);
            else
                parser.Batch.Foreign.Add(lines.Number, row.Line, lines.MayBeUnfinished);
            lastWidth = row.Width;
        }
        idle.Add(matcher);
    }
}
