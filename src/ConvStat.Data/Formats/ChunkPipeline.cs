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
}

/// <summary>Reads the chunks of a text on all cores, and counts their rows in order on the calling thread.</summary>
internal static class ChunkPipeline
{
    /// <summary>Counting is a third of the work, so more threads than this would only wait for it.</summary>
    private const int MostThreads = 6;

    /// <param name="count">Takes each batch of rows. A fault in a chunk is thrown after the rows before it are counted.</param>
    public static void Run(InputFile file, IChunkedText format, DatasetBuilder builder, Action<RowBatch> count)
    {
        using var reader = new ChunkReader(file.Text);
        int threads = Math.Min(file.Format.Threads, MostThreads);
        var idle = new Stack<RowParser>([builder.FirstParser]);
        var pending = new Queue<(RowParser Parser, TextChunk Chunk, Task Reading)>();
        for (bool isFirst = true; !reader.IsAtEnd; isFirst = false)
        {
            TextChunk chunk;
            try
            {
                chunk = reader.Next(format.Cut);
            }
            catch (ConvStatException)
            {
                CountUntil(0);
                throw;
            }
            var (parser, read) = (idle.Count > 0 ? idle.Pop() : new(builder.Options, builder.Place), format.Reader());
            parser.Batch.Clear();
            var reading = new Task(() => read(chunk, parser));
            pending.Enqueue((parser, chunk, reading));

            // A chunk with a very long record is read alone, to bound the memory.
            bool alone = isFirst || threads == 1 || chunk.Length > ChunkReader.LongestRecord / 16;
            if (alone)
                reading.RunSynchronously(TaskScheduler.Default);
            else
                reading.Start(TaskScheduler.Default);
            CountUntil(alone ? 0 : 2 * threads);
            builder.FirstParser.Survey = null;
        }
        CountUntil(0);

        void CountUntil(int mostPending)
        {
            while (pending.Count > mostPending)
            {
                var (parser, chunk, reading) = pending.Dequeue();
                Task.WaitAny(reading);
                if (reading.Exception?.InnerException is null or ConvStatException)
                    count(parser.Batch);
                reading.GetAwaiter().GetResult();
                ChunkReader.Release(chunk);
                idle.Push(parser);
            }
        }
    }

    /// <summary>The cut of a format that has one record a line.</summary>
    public static int WholeLines(ReadOnlySpan<char> text) => text.LastIndexOf('\n') + 1;
}
