using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConvStat.Samples;

/// <summary>
/// The stored form of blocks, as one line of text, which no serializer shortens. It is the blocks' width and the first
/// and last key, and then for each block its key and pairs of a value's index and its count. Format 2 gives the width as
/// a power of two, as in <c>4 0 31; 0 0:9 1:7; 1 1:16</c>. Format 3 gives 0 there, and the width itself after the last key.
/// </summary>
internal static class BlockText
{
    private const int MostInFormat2 = 64;

    /// <summary>The earliest format that can hold some blocks.</summary>
    public static int FormatOf(SampleBlocks? blocks) =>
        blocks is null ? 1
        : (blocks.Width & (blocks.Width - 1)) == 0 && blocks.Blocks.Length <= MostInFormat2 ? 2
        : 3;

    [MethodImpl(Jit.Hot)]
    public static string Write(SampleBlocks blocks)
    {
        bool isPower = FormatOf(blocks) == 2;
        var text = new NumberWriter()
            .Add("", isPower ? (long)Math.Round(Math.Log(blocks.Width, 2)) : 0)
            .Add(" ", blocks.First)
            .Add(" ", blocks.Last);
        if (!isPower)
            text.Add(" ", blocks.Width);
        foreach (var block in blocks.Blocks)
        {
            text.Add("; ", block.Key);
            for (int i = 0; i < block.Indexes.Length; i++)
                text.Add(" ", block.Indexes[i]).Add(":", block.Counts[i]);
        }
        return text.ToString();
    }

    /// <param name="counts">The sample's count of each value, which the blocks must add up to.</param>
    /// <returns>Null if the text is damaged.</returns>
    public static SampleBlocks? Read(string kind, string text, IReadOnlyList<long> counts)
    {
        var parts = text.Split(';').Select(Numbers).ToList();
        if (
            !Enum.GetNames(typeof(BlockKind)).Contains(kind)
            || parts is not [[>= 0 and < 63 and var shift, var first, var last, ..] and { Length: <= 4 } head, _, ..]
        )
            return null;
        var own = (BlockKind)Enum.Parse(typeof(BlockKind), kind);
        long width = head.Length == 3 ? 1L << (int)shift : head[3];
        if (
            head.Length == 3
                ? parts.Count > MostInFormat2 + 1
                : parts.Count > BlockWidths.Most(own) + 1 || BlockWidths.AtLeast(own, width) != width
        )
            return null;

        long[] unexplained = [.. counts];
        var blocks = new List<Block>();
        foreach (long[]? numbers in parts.Skip(1))
        {
            if (
                numbers is null
                || numbers.Length % 2 == 0
                || numbers[0] < BlockWidths.BlockOf(first, width)
                || numbers[0] > BlockWidths.BlockOf(last, width)
            )
                return null;
            var (indexes, held) = (new int[numbers.Length / 2], new long[numbers.Length / 2]);
            for (int i = 0; i < indexes.Length; i++)
            {
                var (index, count) = (numbers[2 * i + 1], numbers[2 * i + 2]);
                if (index < 0 || index >= counts.Count || count < 1 || count > unexplained[index])
                    return null;
                (indexes[i], held[i]) = ((int)index, count);
                unexplained[index] -= count;
            }
            if (blocks.Count > 0 && numbers[0] <= blocks[^1].Key)
                return null;
            blocks.Add(new(numbers[0], indexes, held));
        }
        var read = new SampleBlocks(own, width, first, last, [.. blocks]);
        bool datable = read.Kind != BlockKind.Time || (UnixTime.IsInRange(first) && UnixTime.IsInRange(last));
        return datable && first <= last && Array.TrueForAll(unexplained, count => count == 0) ? read : null;
    }

    [MethodImpl(Jit.Hot)]
    private static long[]? Numbers(string part)
    {
        var numbers = new List<long>(part.Length / 2);
        for (int at = 0; at < part.Length; )
        {
            int start = at;
            long number = 0;
            for (; at < part.Length && part[at] is not (' ' or ':'); at++)
                number =
                    number >= 0 && at - start < 18 && part[at] is >= '0' and <= '9'
                        ? 10 * number + (part[at] - '0')
                        : -1;
            if (
                number < 0
                && !long.TryParse(
                    part[start..at],
                    NumberStyles.AllowLeadingSign,
                    CultureInfo.InvariantCulture,
                    out number
                )
            )
                return null;
            if (at++ > start)
                numbers.Add(number);
        }

        return [.. numbers];
    }
}
