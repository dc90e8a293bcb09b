using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Check.Judging;

/// <summary>How many rows a group's baseline leads one to expect at a time of the day or of the week.</summary>
internal sealed class Traffic
{
    /// <summary>A silence is suspicious where the baseline has this many rows at such times.</summary>
    private const double ManyRows = 10;

    private readonly SampleBlocks all;
    private readonly long watched;

    /// <param name="watched">The length of time that the baseline stands for, where that is longer than its data's.</param>
    public Traffic(SideModel baseline, long watched)
    {
        all = baseline.Variables[0].Blocks!;
        this.watched = Math.Max(watched, all.Last - all.First + 1);
    }

    public double RowsPerDay => (double)all.Blocks.Sum(block => block.Size) * UnixTime.Day / watched;

    /// <summary>The rows to expect in a range of time. Where the baseline has a gap at those hours, there are none.</summary>
    public double Expected(long from, long to)
    {
        long period =
            watched >= 6 * UnixTime.Day ? UnixTime.Week
            : watched >= 20 * UnixTime.Hour ? UnixTime.Day
            : 0;
        if (period == 0 || to - from > 4 * period || all.Width > period / 4)
            return RowsPerDay * Math.Max(0, to - from) / UnixTime.Day;
        double rows = 0;
        for (int i = 0; i < all.Blocks.Length; i++)
        {
            // A block beside a gap may have its rows at either end, so it counts only where the range holds all of it.
            bool isBesideGap =
                (i > 0 && all.Blocks[i - 1].Key + 1 < all.Blocks[i].Key)
                || (i + 1 < all.Blocks.Length && all.Blocks[i].Key + 1 < all.Blocks[i + 1].Key);
            var (start, end) = all.Held(all.Blocks[i]);
            for (
                long shift = (long)Math.Floor((double)(from - end) / period) * period;
                start + shift <= to;
                shift += period
            )
            {
                double share =
                    Math.Max(0, Math.Min(to, end + shift) - Math.Max(from, start + shift) + 1.0) / (end - start + 1);
                rows += all.Blocks[i].Size * (isBesideGap ? Math.Floor(share) : share);
            }
        }

        return rows / Math.Max(1, (double)watched / period);
    }

    /// <summary>Whether the group should have sent rows in a range of time in which it sent none.</summary>
    public bool IsUnusualSilence(long from, long to)
    {
        long longest = Math.Max(watched - (all.Last - all.First), 2 * all.Width);
        for (int i = 1; i < all.Blocks.Length; i++)
            longest = Math.Max(longest, all.Held(all.Blocks[i]).To - all.Held(all.Blocks[i - 1]).From);
        return to - from > 2 * longest || Expected(from, to) >= ManyRows;
    }
}
