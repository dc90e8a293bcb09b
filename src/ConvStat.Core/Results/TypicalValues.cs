using ConvStat.Criteria;
using ConvStat.Criteria.Baselines;
using ConvStat.Methods.Allowances;

namespace ConvStat.Results;

/// <summary>The typical values of a period and of its baseline, which are their geometric means over time.</summary>
/// <param name="Expected">The least and the greatest that the baseline suggests for this time of the day and week.</param>
/// <param name="LeastFound">The typical value that would just have been proved a change. Null where none would.</param>
internal sealed record TypicalValues(
    double Before,
    double After,
    (double Low, double High) Expected,
    double? LeastFound
)
{
    /// <param name="alpha">The p-value that a change must reach.</param>
    public static TypicalValues Of(PeriodPair periods, LevelCriterion level, Direction direction, double alpha)
    {
        // An incident in the baseline is not typical of it.
        var (baseline, test) = (periods.Versions((int)direction)[^1].Baseline, level.Best(direction));
        return new(
            baseline.TypicalOf(baseline.Whole.Value),
            periods.Now.TypicalOf(periods.Now.Whole.Value),
            (Moved(-periods.UsualRise(-1)), Moved(periods.UsualRise(1))),
            test.CanJudge ? Moved((int)direction * Math.Min(50, test.LeastChangeFound(0.6 * alpha))) : null
        );

        double Moved(double by) => baseline.TypicalOf(baseline.Whole.Value + by);
    }
}
