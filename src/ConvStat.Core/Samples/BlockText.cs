using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConvStat.Samples;

/// <summary>
/// The stored form of blocks, as one line of text, which no serializer shortens. It is the shift and the first and last
/// key, and then for each block its key and pairs of a value's index and its count: <c>4 0 31; 0 0:9 1:7; 1 1:16</c>.
/// </summary>
internal static class BlockText
{
    [MethodImpl(Jit.Hot)]
    public static string Write(SampleBlocks blocks)
    {
        var text = new NumberWriter().Add("", blocks.Shift).Add(" ", blocks.First).Add(" ", blocks.Last);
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
            || parts.Count is < 2 or > SampleBlocks.Most + 1
            || parts[0] is not [>= 0 and < 63 and var shift, var first, var last]
        )
            return null;

        long[] unexplained = [.. counts];
        var blocks = new List<Block>();
        foreach (long[]? numbers in parts.Skip(1))
        {
            if (
                numbers is null
                || numbers.Length % 2 == 0
                || numbers[0] < first >> (int)shift
                || numbers[0] > last >> (int)shift
            )
                return null;
            var (indexes, own) = (new int[numbers.Length / 2], new long[numbers.Length / 2]);
            for (int i = 0; i < indexes.Length; i++)
            {
                var (index, count) = (numbers[2 * i + 1], numbers[2 * i + 2]);
                if (index < 0 || index >= counts.Count || count < 1 || count > unexplained[index])
                    return null;
                (indexes[i], own[i]) = ((int)index, count);
                unexplained[index] -= count;
            }
            if (blocks.Count > 0 && numbers[0] <= blocks[^1].Key)
                return null;
            blocks.Add(new(numbers[0], indexes, own));
        }
        var read = new SampleBlocks(
            (BlockKind)Enum.Parse(typeof(BlockKind), kind),
            (int)shift,
            first,
            last,
            [.. blocks]
        );
        bool datable = read.Kind != BlockKind.Time || (UnixTime.IsInRange(first) && UnixTime.IsInRange(last));
        return datable && first <= last && Array.TrueForAll(unexplained, count => count == 0) ? read : null;
    }

    private static long[]? Numbers(string part)
    {
        string[] words = part.Split([' ', ':'], StringSplitOptions.RemoveEmptyEntries);
        var numbers = new long[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            if (!long.TryParse(words[i], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out numbers[i]))
                return null;
        }
        return numbers;
    }
}
