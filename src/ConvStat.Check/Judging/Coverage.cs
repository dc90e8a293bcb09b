using ConvStat.Data.Rows;
using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Check.Judging;

/// <summary>How much time some samples cover, and when they begin and end. All are in milliseconds.</summary>
/// <param name="Length">From the first row to the last, less any gap of over a seventh of that.</param>
internal sealed record Coverage(long Length, long Start, long End)
{
    /// <summary>The rows after a long gap are strays, as from a wrong clock, where they are fewer than this share.</summary>
    private const double StrayShare = 0.01;

    /// <summary>A gap stays open for late rows only if at most this many would fill the period, so in a week from an hour on.</summary>
    private const int ShortestGaps = 168;

    /// <summary>That of the variable which covers the least.</summary>
    public static Coverage Of(SideModel side) => side.Variables.Select(Of).OrderBy(each => each.Length).First();

    /// <summary>For each value, one that most of the others reach. It is null for a value that has no others.</summary>
    public static Func<long, long?> OfMostOthers(IEnumerable<long> values)
    {
        long[] falling = [.. values.OrderByDescending(value => value)];
        int most = (falling.Length - 1) / 2;
        return own => falling.Length < 2 ? null : falling[own >= falling[most] ? most + 1 : most];
    }

    public static string Words(long length) =>
        length >= 2 * UnixTime.Day ? $"{TextFormat.Number((double)length / UnixTime.Day, 2)} days"
        : length >= 2 * UnixTime.Hour ? $"{TextFormat.Number((double)length / UnixTime.Hour, 2)} hours"
        : $"{TextFormat.Number(length / 60_000.0, 3)} minutes";

    /// <summary>The time of the last row, but for a few that are dated far after all others. </summary>
    public static long EndWithoutStrays(SideModel side)
    {
        var (variable, later) = (side.Variables[0], 0L);
        var all = BlocksOf(variable);
        for (int i = all.Blocks.Length - 1; i > 0 && (later += all.Blocks[i].Size) < StrayShare * variable.Size; i--)
        {
            long end = all.Held(all.Blocks[i - 1]).To;
            if (
                all.Held(all.Blocks[i]).From - end
                > Math.Max(UnixTime.Day, Math.Min(UnixTime.Week, end - all.First) / 2) + 2 * LongestGap(all, i)
            )
                return end;
        }

        return long.MaxValue;
    }

    /// <summary>The times at which a side has rows. Gaps too short to tell from a quiet spell count as part of them.</summary>
    public static TimeRanges Ranges(SideModel side)
    {
        var ranges = new List<(long From, long To)>();
        foreach (var all in side.Variables.Select(BlocksOf))
        {
            long shortest = (all.Last - all.First) / ShortestGaps;
            for (int i = 0; i < all.Blocks.Length; i++)
            {
                var (from, to) = all.Held(all.Blocks[i]);
                if (i > 0 && from - ranges[^1].To < shortest)
                    ranges[^1] = (ranges[^1].From, to);
                else
                    ranges.Add((from, to));
            }
        }

        return new(ranges);
    }

    private static long LongestGap(SampleBlocks all, int end) =>
        Enumerable
            .Range(1, end - 1)
            .Select(i => all.Range(all.Blocks[i]).From - all.Range(all.Blocks[i - 1]).To)
            .DefaultIfEmpty()
            .Max();

    private static SampleBlocks BlocksOf(Variable variable) =>
        variable.Blocks is { Kind: BlockKind.Time } blocks
            ? blocks
            : throw new ConvStatException(
                ErrorId.InvalidTime,
                $"'{variable.Name}' has no times, so the check cannot tell which period it covers, or whether it is new. Give -TimeProperty where the rows are read."
            );

    /// <summary>Shorter gaps are nights or quiet spells.</summary>
    private static Coverage Of(Variable variable)
    {
        var blocks = BlocksOf(variable);
        long span = blocks.Last - blocks.First,
            length = span;
        for (int i = 1; i < blocks.Blocks.Length; i++)
        {
            long gap = blocks.Range(blocks.Blocks[i]).From - blocks.Range(blocks.Blocks[i - 1]).To;
            length -= gap > span / 7 ? gap : 0;
        }

        return new(length, blocks.First, blocks.Last);
    }
}
