using System.Runtime.ExceptionServices;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Tallying;

namespace ConvStat.Data.Formats;

/// <summary>How a text format is cut into chunks, and how one is read.</summary>
internal interface IChunkedText
{
    /// <inheritdoc cref="ChunkReader.Cut"/>
    /// <remarks>It is called in order, so it may keep track of what the text has declared.</remarks>
    int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast);

    /// <summary>What reads the chunk that was just cut. It runs on any thread, but the first has ended before the next is cut.</summary>
    Action<TextChunk, RowParser> Reader();

    /// <summary>Whether each line is an entry of a log, which a collector may have split or folded.</summary>
    bool IsLog { get; }
}

/// <summary>
/// Reads a text on all cores. Each thread cuts the next chunk, reads it while others read theirs, and counts its rows when
/// their turn has come. So rows and faults come in the text's order, and a chunk never leaves the cache of its core.
/// </summary>
internal sealed class ChunkPipeline
{
    /// <summary>Counting is a quarter of the work, so more threads than this would only wait for their turn.</summary>
    private const int MostThreads = 6;

    /// <summary>A thread whose turn has not come reads on, until it holds this many chunks.</summary>
    private const int MostHeld = 3;

    private readonly ChunkReader reader;
    private readonly DatasetBuilder builder;
    private readonly IChunkedText format;
    private readonly Action<RowBatch> count;
    private readonly LineRestorer? restorer;
    private readonly object cutting = new();
    private readonly object counting = new();
    private bool isOver;
    private int chunksCut;
    private volatile int chunksCounted;
    private volatile ExceptionDispatchInfo? failure;

    private ChunkPipeline(
        ChunkReader reader,
        IChunkedText format,
        DatasetBuilder builder,
        Action<RowBatch> count,
        LineRestorer? restorer
    ) =>
        (this.reader, this.format, this.builder, this.count, this.restorer) = (
            reader,
            format,
            builder,
            count,
            restorer
        );

    /// <param name="count">Takes each batch of rows, one at a time. A fault in a chunk is thrown after the rows before it are counted.</param>
    public static void Run(InputFile file, IChunkedText format, DatasetBuilder builder, Action<RowBatch> count)
    {
        using var text = file.Text.Open();
        var reader = new ChunkReader(text, file.Text);
        var pipeline = new ChunkPipeline(reader, format, builder, count, format.IsLog ? new(file.Text.Preview) : null);
        pipeline.Count(pipeline.ReadNext(builder.FirstParser)!);
        bool isDone = reader.IsAtEnd || file.Format.IsPeek;
        int helpers = isDone ? 0 : Math.Min(file.Format.Threads, MostThreads) - 1;
        Task[] tasks = [.. Enumerable.Range(0, helpers).Select(_ => Task.Run(pipeline.Work))];
        if (!isDone)
            pipeline.Work();
        Task.WaitAll(tasks);
        pipeline.failure?.Throw();
    }

    /// <summary>The cut of a format that has one record a line.</summary>
    public static int WholeLines(ReadOnlySpan<char> text) => text.LastIndexOf('\n') + 1;

    private static ExceptionDispatchInfo? Caught(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Exception exception)
        {
            return ExceptionDispatchInfo.Capture(exception);
        }
    }

    private void Work()
    {
        var (held, idle) = (new Queue<ReadChunk>(), new Stack<RowParser>());
        while (ReadNext(idle.Count > 0 ? idle.Pop() : new(builder.Options, builder.Place)) is { } chunk)
        {
            held.Enqueue(chunk);
            while (held.Count > 0 && (held.Count == MostHeld || held.Peek().Turn == chunksCounted || chunk.IsLong))
                idle.Push(Count(held.Dequeue()));
        }
        while (held.Count > 0)
            Count(held.Dequeue());
    }

    /// <returns>Null where there is nothing more to read.</returns>
    private ReadChunk? ReadNext(RowParser parser)
    {
        TextChunk? chunk = null;
        RestoredChunk? restored = null;
        Action<TextChunk, RowParser>? read = null;
        int turn;
        parser.Batch.Clear();
        lock (cutting)
        {
            if (isOver || failure is not null)
                return null;
            turn = chunksCut++;
            var fault = Caught(() =>
            {
                (chunk, read) = (reader.Next(format.Cut), format.Reader());
                restored = restorer?.Restore(chunk, reader.IsAtEnd);
            });
            isOver = fault is not null || reader.IsAtEnd;
            if (fault is not null)
                return new(turn, parser, fault, IsLong: false);

            // Nothing more is cut beside a very long record, to bound the memory.
            if ((restored?.Chunk ?? chunk!).Length > ChunkReader.LongestRecord / 16)
                return Read(isLong: true);
        }
        return Read(isLong: false);

        ReadChunk Read(bool isLong)
        {
            var fault = Caught(() => read!(restored?.Chunk ?? chunk!, parser));
            restored?.Complete(parser.Batch);
            ChunkReader.Release(chunk!);
            return new(turn, parser, fault, isLong);
        }
    }

    /// <summary>Counts a chunk once all earlier ones are counted, unless one of them failed.</summary>
    /// <returns>Its parser, which is free again.</returns>
    private RowParser Count(ReadChunk chunk)
    {
        lock (counting)
        {
            while (chunksCounted != chunk.Turn)
                Monitor.Wait(counting);
            if (failure is null && chunk.Fault?.SourceException is null or ConvStatException)
                failure = Caught(() => count(chunk.Parser.Batch));
            failure ??= chunk.Fault;
            chunksCounted = chunk.Turn + 1;
            Monitor.PulseAll(counting);
        }
        return chunk.Parser;
    }

    /// <summary>The rows of a chunk, in its parser's batch, and the fault that ended them.</summary>
    private sealed record ReadChunk(int Turn, RowParser Parser, ExceptionDispatchInfo? Fault, bool IsLong);
}
