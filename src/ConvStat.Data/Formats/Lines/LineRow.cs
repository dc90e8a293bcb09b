using System.Runtime.CompilerServices;
using ConvStat.Data.Values;
#if NET
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif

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

    /// <summary>The place of the first of two signs from some place on, or the line's length. Fields are short, so a call would cost more than the search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(ReadOnlySpan<char> line, int at, char sign, char other)
    {
#if NET
        for (; Vector256.IsHardwareAccelerated && at + 16 <= line.Length; at += 16)
        {
            var some = Vector256.Create(MemoryMarshal.Cast<char, ushort>(line.Slice(at, 16)));
            uint found = (
                Vector256.Equals(some, Vector256.Create((ushort)sign))
                | Vector256.Equals(some, Vector256.Create((ushort)other))
            )
                .AsByte()
                .ExtractMostSignificantBits();
            if (found != 0)
                return at + BitOperations.TrailingZeroCount(found) / 2;
        }
#endif
        while ((uint)at < (uint)line.Length && line[at] != sign && line[at] != other)
            at++;
        return at;
    }

    /// <summary>
    /// Traefik does not escape a backslash, so a value that ends in one seems to go on. That shows where the line ends, or
    /// another field opens, before any quote has closed it.
    /// </summary>
    /// <returns>The place of the first quote from some place on that is not escaped and ends a field, or -1.</returns>
    [MethodImpl(Jit.Hot)]
    public static int ClosingQuote(ReadOnlySpan<char> line, int at)
    {
        int escaped = -1;
        while ((at = Next(line, at, '"', '\\')) < line.Length)
        {
            if (line[at] == '\\')
            {
                escaped = line[(at + 1)..] is ['"'] or ['"', ' ', ..] ? at + 1 : escaped;
                at += 2;
            }
            else if (at + 1 == line.Length || line[at + 1] is ' ' or '\t' || line[(at + 1)..] is [',', ' ', ..])
            {
                return at;
            }
            else if (escaped >= 0 && line[at - 1] == ' ')
            {
                break;
            }
            else
            {
                at++;
            }
        }

        return escaped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(char[] text, int first, int count)
    {
        if (buffer != text)
            buffer = text;
        (start, length, width) = (first, count, 0);
    }

    public void Clear() => width = 0;

    /// <summary>Adds a field once more, for a second name of it.</summary>
    public void Repeat(int column) => Add(fields[column].Start, fields[column].End);

    /// <summary>Adds two fields from a request such as <c>GET /cart?id=7 HTTP/1.1</c>. A proxy's has a host before the path.</summary>
    public void AddMethodAndPath(int column)
    {
        var (from, to) = fields[column];
        var request = Line[..to];
        int space = Next(request, from, ' ', ' '),
            path = Math.Min(to, space + 1),
            end = Next(request, path, ' ', '?');
        if (request[path..end] is not ['/', ..] and var target && target.IndexOf("://".AsSpan()) is > 0 and int scheme)
            path = Next(request[..end], path + scheme + 3, '/', '/');
        Add(from, space);
        Add(path, end);
    }

    public void CutQuery(int column) =>
        fields[column].End = Next(Line[..fields[column].End], fields[column].Start, '?', '?');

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
