using System.Runtime.CompilerServices;

namespace ConvStat.Data.Sources;

/// <summary>Steps through the lines of a chunk. Each is without the spaces, zeros or byte-order mark around it.</summary>
internal struct LineCursor(TextChunk chunk)
{
    private int next;

    public int Start { get; private set; }

    public int Length { get; private set; }

    public long Number { get; private set; } = chunk.FirstLine - 1;

    /// <summary>Whether this is the last line of a longer file, and lacks its line feed.</summary>
    public readonly bool MayBeUnfinished => chunk.EndsMidLine && next == chunk.Length && Number > 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPadding(char c) => c is (<= ' ' or > '~') && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\0');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next()
    {
        var text = chunk.Text;
        if (next >= text.Length)
            return false;
        int start = next,
            end = start + text[start..].IndexOf('\n');
        next = end + 1;
        while (end > start && IsPadding(text[end - 1]))
            end--;
        while (start < end && IsPadding(text[start]))
            start++;
        (Start, Length, Number) = (start, end - start, Number + 1);
        return true;
    }
}
