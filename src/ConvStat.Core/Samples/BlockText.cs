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
    [MethodImpl(Jit.Hot)]
    public static SampleBlocks? Read(string kind, string text, IReadOnlyList<long> counts)
    {
        var (numbers, at) = (new List<long>(), 0);
        if (
            !Enum.GetNames(typeof(BlockKind)).Contains(kind)
            || !ReadPart(text, ref at, numbers)
            || at > text.Length
            || numbers is not ([>= 0 and < 63 and var shift, var first, var last, ..] and { Count: <= 4 })
        )
            return null;
        var own = (BlockKind)Enum.Parse(typeof(BlockKind), kind);
        var (width, most) =
            numbers.Count == 3 ? (1L << (int)shift, MostInFormat2) : (numbers[3], BlockWidths.Most(own));
        if (numbers.Count == 4 && BlockWidths.AtLeast(own, width) != width)
            return null;

        // A pair takes four characters or more, and holds an observation or more.
        long[] unexplained = [.. counts];
        int room = (int)Math.Max(0, Math.Min(text.Length / 4, counts.Sum(count => (double)Math.Max(0, count))));
        var (blocks, indexes, held, end) = (new List<Block>(), new int[room], new long[room], 0);
        while (at <= text.Length)
        {
            if (
                !ReadPart(text, ref at, numbers)
                || numbers.Count % 2 == 0
                || blocks.Count == most
                || numbers[0] < (blocks.Count == 0 ? BlockWidths.BlockOf(first, width) : blocks[^1].Key + 1)
                || numbers[0] > BlockWidths.BlockOf(last, width)
            )
                return null;
            for (int i = 1; i < numbers.Count; i += 2)
            {
                var (index, count) = (numbers[i], numbers[i + 1]);
                if (index < 0 || index >= counts.Count || count < 1 || count > unexplained[index])
                    return null;
                (indexes[end], held[end++]) = ((int)index, count);
                unexplained[index] -= count;
            }
            blocks.Add(new(numbers[0], indexes, held, end - numbers.Count / 2, numbers.Count / 2));
        }
        var read = new SampleBlocks(own, width, first, last, [.. blocks]);
        bool datable = read.Kind != BlockKind.Time || (UnixTime.IsInRange(first) && UnixTime.IsInRange(last));
        return datable && first <= last && Array.TrueForAll(unexplained, count => count == 0) ? read : null;
    }

    /// <summary>Reads the numbers up to the next semicolon, and steps past it.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool ReadPart(string text, ref int at, List<long> numbers)
    {
        numbers.Clear();
        while (true)
        {
            int start = at;
            long number = 0;
            for (; at < text.Length && text[at] is not (' ' or ':' or ';'); at++)
                number =
                    number >= 0 && at - start < 18 && text[at] is >= '0' and <= '9'
                        ? 10 * number + (text[at] - '0')
                        : -1;
            if (
                number < 0
                && !long.TryParse(
                    text[start..at],
                    NumberStyles.AllowLeadingSign,
                    CultureInfo.InvariantCulture,
                    out number
                )
            )
                return false;
            if (at > start)
                numbers.Add(number);
            if (at++ == text.Length || text[at - 1] == ';')
                return true;
        }
    }
}
