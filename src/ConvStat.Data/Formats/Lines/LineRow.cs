using System.Runtime.CompilerServices;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Lines;

/// <summary>One line of a log, and the places of the fields that were found in it.</summary>
internal sealed class LineRow : Row
{
    private (int Start, int End)[] fields = new (int, int)[32];
    private char[] buffer = [];
    private int start,
        length,
        width;

    public override int Width
    {
        [MethodImpl(Jit.Hot)]
        get => width;
    }

    public ReadOnlySpan<char> Line
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => buffer.AsSpan(start, length);
    }

    /// <returns>The place of the first quote from some place on that is not escaped and ends a field, or -1.</returns>
    [MethodImpl(Jit.Hot)]
    public static int ClosingQuote(ReadOnlySpan<char> line, int at)
    {
        while (at < line.Length && line[at..].IndexOfAny('"', '\\') is >= 0 and int ahead)
        {
            at += ahead;
            if (
                line[at] == '"'
                && (at + 1 == line.Length || line[at + 1] is ' ' or '\t' || line[(at + 1)..] is [',', ' ', ..])
            )
                return at;
            at += line[at] == '"' ? 1 : 2;
        }
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(char[] text, int first, int count)
    {
        if (buffer != text)
            buffer = text;
        (start, length, width) = (first, count, 0);
    }

    public void Clear() => width = 0;

    /// <summary>Adds a field, by its places in the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int from, int to)
    {
        if (width == fields.Length)
            Array.Resize(ref fields, 2 * width);
        fields[width++] = (from, to);
    }

    [MethodImpl(Jit.Hot)]
    public override bool TryGetText(int column, out ReadOnlySpan<char> text)
    {
        text =
            (uint)column < (uint)width
                ? buffer.AsSpan(start + fields[column].Start, fields[column].End - fields[column].Start)
                : default;
        return true;
    }

    public override object? GetValue(int column) => (uint)column < (uint)width ? Label(column).ToString() : null;
}
