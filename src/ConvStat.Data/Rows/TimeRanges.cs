namespace ConvStat.Data.Rows;

/// <summary>Some ranges of time, in order and apart. Each includes both of its ends.</summary>
internal sealed class TimeRanges
{
    private readonly (long From, long To)[] ranges;

    public TimeRanges(IEnumerable<(long From, long To)> all)
    {
        (long From, long To)[] joined = [.. all];
        Array.Sort(Array.ConvertAll(joined, range => range.From), joined);
        int count = 0;
        foreach (var range in joined)
        {
            if (count > 0 && range.From <= joined[count - 1].To + 1)
                joined[count - 1].To = Math.Max(joined[count - 1].To, range.To);
            else
                joined[count++] = range;
        }

        ranges = joined.AsSpan(0, count).ToArray();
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
    public TimeRanges WithGaps(int most)
    {
        if (ranges.Length <= most + 1)
            return this;
        long[] gaps = [.. ranges.Zip(ranges.Skip(1), (a, b) => b.From - a.To)],
            sorted = [.. gaps];
        Array.Sort(sorted);

        // Of gaps that are equally long, the later ones stay.
        var (kept, least, ties) = (
            new List<(long, long)>(),
            sorted[^most],
            sorted.Skip(sorted.Length - most).Count(gap => gap == sorted[^most])
        );
        long to = End;
        for (int i = gaps.Length - 1; i >= 0; i--)
        {
            if (gaps[i] < least || (gaps[i] == least && ties-- <= 0))
                continue;
            kept.Add((ranges[i + 1].From, to));
            to = ranges[i].To;
        }

        return new([.. kept, (ranges[0].From, to)]);
    }
}
