using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
#endif

namespace ConvStat.Data.Formats.Delimited;

/// <summary>Delimited text without any quote, as most logs are. It is split where it lies, at a third of the library's cost.</summary>
/// <param name="length">Where the text ends, just after a line feed.</param>
internal sealed class UnquotedRow(char[] buffer, int length, char delimiter) : DelimitedRow
{
    private const int Stride = 64;

    // Field i lies between separators[i] and separators[i + 1].
    private int[] separators = new int[16];
    private int width;
    private int lineEnd = -1;

    // A bit for each separator that is still to come in the stride at this place.
    private ulong ahead;
    private int strideStart = -Stride;

    public override int Width
    {
        [MethodImpl(Jit.Hot)]
        get => width;
    }

    [MethodImpl(Jit.Hot)]
    public override bool Next()
    {
        if (lineEnd + 1 >= length)
            return false;
        var (bits, start, count, at) = (ahead, strideStart, 0, 0);
        var (found, text) = (separators, buffer);
        found[0] = lineEnd;
        do
        {
            while (bits == 0)
                bits = SeparatorsAt(start += Stride);
            (at, bits) = (start + LowestBit(bits), bits & (bits - 1));
            if (++count == found.Length)
                found = Grown();
            found[count] = at;
        } while (text[at] != '\n');
        if (at > 0 && text[at - 1] == '\r')
            found[count]--;
        (ahead, strideStart, width, lineEnd) = (bits, start, count, at);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    public override bool TryGetText(int column, out ReadOnlySpan<char> text)
    {
        text =
            (uint)column < (uint)width
                ? buffer.AsSpan(separators[column] + 1, separators[column + 1] - separators[column] - 1)
                : default;
        return true;
    }

    public override object? GetValue(int column) => (uint)column < (uint)width ? Label(column).ToString() : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LowestBit(ulong bits)
    {
#if NET
        return BitOperations.TrailingZeroCount(bits);
#else
        int place = 0;
        while ((bits >> place & 1) == 0)
            place++;
        return place;
#endif
    }

    private int[] Grown()
    {
        Array.Resize(ref separators, 2 * separators.Length);
        return separators;
    }

    [MethodImpl(Jit.Hot)]
    private ulong SeparatorsAt(int start)
    {
        var text = MemoryMarshal.Cast<char, ushort>(buffer.AsSpan(start, Math.Min(Stride, length - start)));
        ulong bits = 0;
#if NET
        if (text.Length == Stride)
        {
            Vector128<ushort> delimiters = Vector128.Create((ushort)delimiter),
                feeds = Vector128.Create((ushort)'\n');
            var eights = MemoryMarshal.Cast<ushort, Vector128<ushort>>(text);
            for (int i = 0; i < Stride / 8; i += 2)
            {
                var marks = Vector128.Narrow(
                    Vector128.Equals(eights[i], delimiters) | Vector128.Equals(eights[i], feeds),
                    Vector128.Equals(eights[i + 1], delimiters) | Vector128.Equals(eights[i + 1], feeds)
                );
                bits |= (ulong)marks.ExtractMostSignificantBits() << (8 * i);
            }
            return bits;
        }
#endif
        for (int i = 0; i < text.Length; i++)
            bits |= text[i] == delimiter || text[i] == '\n' ? 1ul << i : 0;
        return bits;
    }
}
