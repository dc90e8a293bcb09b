namespace ConvStat.Data.Rows;

/// <summary>Some ranges of time, in order and apart. Each includes both of its ends.</summary>
internal sealed class TimeRanges
{
    private readonly (long From, long To)[] ranges;

    public TimeRanges(IEnumerable<(long From, long To)> all)
    {
        var joined = new List<(long From, long To)>();
        foreach (var range in all.OrderBy(each => each.From))
        {
            if (joined.Count > 0 && range.From <= joined[^1].To + 1)
                joined[^1] = (joined[^1].From, Math.Max(joined[^1].To, range.To));
            else
                joined.Add(range);
        }

        ranges = [.. joined];
    }

    public static TimeRanges None { get; } = new([]);

    public IReadOnlyList<(long From, long To)> All => ranges;

    /// <summary>The last time in any of them.</summary>
    public long End => ranges.Length == 0 ? long.MinValue : ranges[^1].To;

    public static TimeRanges Until(long time) => new([(-UnixTime.Epoch, time)]);

    public bool Contains(long time)
    {
        int at = ranges.Length - 1;
        while (at >= 0 && ranges[at].From > time)
            at--;
        return at >= 0 && time <= ranges[at].To;
    }

    /// <summary>The share of a range that lies in them.</summary>
    public double ShareOf(long from, long to) =>
        ranges.Sum(range => Math.Max(0, Math.Min(to, range.To) - Math.Max(from, range.From) + 1.0)) / (to - from + 1.0);

    /// <summary>The same with only the longest gaps left open.</summary>
    public TimeRanges WithGaps(int most) =>
        ranges.Length <= most + 1
            ? this
            : new([
                .. ranges,
                .. ranges
                    .Zip(ranges.Skip(1), (a, b) => (From: a.To, To: b.From))
                    .OrderByDescending(gap => gap.To - gap.From)
                    .ThenByDescending(gap => gap.From)
                    .Skip(most),
            ]);
}
