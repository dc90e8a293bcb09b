using System.Buffers;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Data.Sources;

/// <summary>Some whole records of a text. Every line of it ends in a line feed.</summary>
/// <param name="EndsMidLine">Whether that of the last line was added, as it is for a log that is being written.</param>
/// <param name="IsGuessed">Whether the text so far had bytes that are not UTF-8.</param>
internal sealed record TextChunk(char[] Buffer, int Length, long FirstLine, bool EndsMidLine, bool IsGuessed)
{
    public ReadOnlySpan<char> Text => Buffer.AsSpan(0, Length);
}

/// <summary>
/// Cuts a text into chunks that can be read apart. The cuts depend on the text alone. A record past the limit is refused
/// before much more than that is held.
/// </summary>
/// <param name="file">What the text is from, unless it was piped in.</param>
internal sealed class ChunkReader(TextReader reader, TextFile? file = null)
{
    public const int LongestRecord = 16 << 20;

    private const int ChunkLength = 1 << 18;

    /// <summary>A row takes memory once it is read, however short it is. So a chunk aims at no more lines than this.</summary>
    private const int UsualLines = 8192;

    private char[] rest = [];
    private int restLength;
    private int nextLength = ChunkLength;
    private long line = 1;

    /// <summary>Says how many characters at the start of a text are whole records. It may say 0 to be shown more.</summary>
    public delegate int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast);

    public bool IsAtEnd { get; private set; }

    public static int CountLines(ReadOnlySpan<char> text)
    {
#if NET
        return text.Count('\n');
#else
        int count = 0;
        foreach (char c in text)
            count += c == '\n' ? 1 : 0;
        return count;
#endif
    }

    /// <summary>Turns a lone carriage return into a line feed.</summary>
    /// <param name="next">The character after the text, or -1.</param>
    [MethodImpl(Jit.Hot)]
    public static void EndLinesWithFeeds(Span<char> text, int next)
    {
        for (int at = 0; text[at..].IndexOf('\r') is >= 0 and int found; )
        {
            at += found + 1;
            if ((at < text.Length ? text[at] : next) != '\n')
                text[at - 1] = '\n';
        }
    }

    public static ConvStatException TooLong(long line) =>
        new(
            ErrorId.LineTooLong,
            $"Line {TextFormat.Of(line)} begins a record of more than 16 MB, which is the limit. Check that the file has one record a line, and that its quotes and brackets close."
        );

    /// <summary>Gives a chunk's buffer back, once nothing reads it.</summary>
    public static void Release(TextChunk chunk)
    {
        if (chunk.Buffer.Length <= 2 * ChunkLength)
            ArrayPool<char>.Shared.Return(chunk.Buffer);
    }

    public TextChunk Next(Cut cut)
    {
        int length = restLength,
            room = length + nextLength;
        char[] buffer = room < 2 * ChunkLength ? ArrayPool<char>.Shared.Rent(2 * ChunkLength) : new char[room + 1];
        Array.Copy(rest, buffer, length);
        while (true)
        {
            int read = reader.ReadBlock(buffer, length, room - length),
                next = reader.Peek();
            EndLinesWithFeeds(buffer.AsSpan(length, read), next);
            (length, IsAtEnd) = (length + read, length + read < room);
            bool endsMidLine = IsAtEnd && length > 0 && buffer[length - 1] != '\n';
            if (endsMidLine)
                buffer[length++] = '\n';
            if (cut(buffer.AsSpan(0, length), line, IsAtEnd) is var whole && (whole > 0 || IsAtEnd))
            {
                var chunk = new TextChunk(buffer, IsAtEnd ? length : whole, line, endsMidLine, file?.IsGuessed == true);
                buffer
                    .AsSpan(chunk.Length, restLength = length - chunk.Length)
                    .CopyTo(Vectors.Take(ref rest, restLength));
                int lines = CountLines(chunk.Text);
                line += lines;
                nextLength = (int)Math.Min(ChunkLength, Math.Max(1L, chunk.Length / (lines + 1)) * UsualLines);
                return chunk;
            }
            if (length > LongestRecord)
                throw TooLong(line);
            room = Math.Min(4 * room, LongestRecord + 2);
            Array.Resize(ref buffer, room + 1);
        }
    }
}
