using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Criteria.Baselines;

/// <summary>A period and its baseline, each as levels over time.</summary>
internal sealed class PeriodPair
{
    /// <summary>A period of this length has met most of a week's ups and downs.</summary>
    private const long MostOfWeek = 5 * UnixTime.Day;

    /// <summary>A block's spread is ordinary up to this multiple of the baseline's median one.</summary>
    private const double OrdinarySpread = 1.3;

    private readonly Dictionary<int, PeriodPair[]> versions = [];

    public PeriodPair(SideModel now, SideModel baseline)
    {
        Baseline = new(baseline, now);
        Now = new(now, Baseline);
    }

    private PeriodPair(SideLevels now, SideLevels baseline) => (Now, Baseline) = (now, baseline);

    public SideLevels Now { get; }

    public SideLevels Baseline { get; }

    /// <summary>Whether the period is an hour or a day of a cycle that the baseline covers much more of.</summary>
    public bool IsShort =>
        Now.Kind == BlockKind.Time
        && Now.Span < MostOfWeek
        && Baseline.Span > Math.Max(2 * Now.Span, 0.75 * UnixTime.Day);

    /// <summary>
    /// The pair as it is and, where the baseline has an incident, again without it. Both are tested, so an incident
    /// neither hides a slowdown nor makes a weekly job look like one.
    /// </summary>
    public PeriodPair[] Versions(int sign)
    {
        if (versions.TryGetValue(sign, out var known))
            return known;
        var incidents = Incidents.In(Baseline, sign);
        return versions[sign] =
            incidents.Count > 0
            && Without(Baseline, incidents) is { } clean
            && Without(Now, Incidents.Repeated(Now, Baseline, incidents, sign)) is { } rest
                ? [this, new(rest, clean)]
                : [this];

        SideLevels? Without(SideLevels levels, List<Level> blocks) =>
            blocks.Count == 0 ? levels
            : levels.Side.During((from, to) => !blocks.Exists(block => from < block.End && to >= block.From))
                is { } kept
                ? new(kept, Baseline)
            : null;
    }

    /// <summary>
    /// For a short period, how far the baseline's level lay from its whole one at the same time of the day or week. A busy
    /// hour is then no slowdown.
    /// </summary>
    /// <returns>0 or more, in the direction of the sign.</returns>
    public double UsualRise(int sign)
    {
        if (!IsShort)
            return 0;
        double ordinary =
            OrdinarySpread
            * Baseline
                .Blocks.Select(block => block.Spread)
                .OrderBy(spread => spread)
                .ElementAt(Baseline.Blocks.Count / 2);
        return Math.Max(0, Math.Max(Rise(UnixTime.Day), Rise(UnixTime.Week)));

        // A block is longer than an hour. A slow hour inside it shows as extra spread, and is that much above the block's level.
        double Rise(long period) =>
            Incidents.AtSameTime(Baseline, Now.Whole, period) is { Count: > 0 } like
                ? sign * (like.Average(each => each.Value) - Baseline.Whole.Value)
                    + Math.Sqrt(
                        Math.Max(0, like.Average(each => each.Spread) - ordinary)
                            * Math.Max(0, Baseline.Width / (double)Math.Max(Now.Span, UnixTime.Hour) - 1)
                    )
                : 0;
    }
}
