using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>Passes text on with a line feed at every line's end, and refuses a line past the limit before it is held.</summary>
internal sealed class LineReader(StreamReader inner) : TextReader
{
    public const int LongestLine = 16 << 20;

    private const int Chunk = 1 << 16;

    private readonly char[] pending = new char[Chunk];
    private readonly System.Text.StringBuilder line = new();
    private int pendingStart,
        pendingEnd;
    private long lines;
    private int lineLength;

    /// <summary>Whether the text stopped in the middle of a line, as a log that is being written may.</summary>
    public bool EndedMidLine { get; private set; }

    public override int Read(char[] buffer, int index, int count)
    {
        int total = 0;
        while (total < count && ReadChunk(buffer, index + total, Math.Min(count - total, Chunk)) is > 0 and int read)
            total += read;
        return total;
    }

    public override string? ReadLine()
    {
        line.Clear();
        while (pendingStart < pendingEnd || Refill())
        {
            int end = Array.IndexOf(pending, '\n', pendingStart, pendingEnd - pendingStart);
            line.Append(pending, pendingStart, (end < 0 ? pendingEnd : end) - pendingStart);
            pendingStart = end < 0 ? pendingEnd : end + 1;
            if (end >= 0)
                return line.ToString();
        }
        return null;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }

    private bool Refill()
    {
        (pendingStart, pendingEnd) = (0, ReadChunk(pending, 0, Chunk));
        return pendingEnd > 0;
    }

    [MethodImpl(Vectors.Hot)]
    private int ReadChunk(char[] buffer, int index, int count)
    {
        if (EndedMidLine)
            return 0;
        var text = buffer.AsSpan(index, inner.Read(buffer, index, count));
        if (text.IsEmpty)
        {
            if (lineLength == 0)
                return 0;
            (buffer[index], EndedMidLine) = ('\n', true);
            return 1;
        }
        for (int at = 0; text[at..].IndexOf('\r') is >= 0 and int found; )
        {
            at += found + 1;
            if ((at < text.Length ? text[at] : inner.Peek()) != '\n')
                text[at - 1] = '\n';
        }
        int first = text.IndexOf('\n');
        if (lineLength + (first < 0 ? text.Length : first) > LongestLine)
            throw new ConvStatException(
                ErrorId.LineTooLong,
                $"Line {TextFormat.Of(lines + 1)} is longer than 16 MB, which is the limit. Check that the file is a table with one record a line."
            );
        lineLength = first < 0 ? lineLength + text.Length : text.Length - 1 - text.LastIndexOf('\n');
#if NET
        lines += text.Count('\n');
#else
        foreach (char c in text)
            lines += c == '\n' ? 1 : 0;
#endif
        return text.Length;
    }
}
