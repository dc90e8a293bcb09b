using ConvStat.Criteria;
using ConvStat.Findings;

namespace ConvStat.Patterns;

/// <summary>The sides differ among their greatest values.</summary>
internal static class TailPattern
{
    public static Finding? Describe(SideEstimates sides)
    {
        var (all, left, right) = (sides.Gap.Thresholds, sides.Gap.Left.Shares, sides.Gap.Right.Shares);
        int median = Array.Find(all, at => Math.Min(left[at.Point], right[at.Point]) >= 0.5 - 1e-12).Point,
            start =
                Array.Find(all, at => Math.Max(left[at.Point], right[at.Point]) >= Thresholds.TailStart - 1e-12).Point;
        start = Math.Max(median + 1, start);
        var clearest = all.Where(at => at.Point >= start).OrderByDescending(at => at.Size / at.Error).FirstOrDefault();
        if (clearest.Size <= Thresholds.Clear * clearest.Error || sides.ShareOfArea(start) < Thresholds.Most)
            return null;
        bool longer = sides.Roles.Sign * clearest.Difference < 0;
        return Finding.Of(
            FindingKind.Tail,
            ClearPercentile(sides, longer) ?? (Fact)sides.Shares(clearest.Point, above: true),
            sides.MeanIsClear ? sides.MeanShift : null,
            new LikelyCause(
                !sides.Roles.HasStages ? Cause.Stalls
                : longer ? Cause.StallsOutsideStages
                : Cause.CappedTotal
            )
        );
    }

    /// <summary>A tolerance counts shares, so it passes any change in a tail that holds less than it.</summary>
    public static PercentileShift? BehindTolerance(SideEstimates sides) =>
        sides.Options.Tolerance is null
            ? null
            : ClearPercentile(sides, longer: true, Thresholds.NotableTailChange)
                ?? ClearPercentile(sides, longer: false, Thresholds.NotableTailChange);

    /// <summary>A high percentile at which the sides' intervals do not meet.</summary>
    /// <param name="leastChange">As a share of the greater value.</param>
    private static PercentileShift? ClearPercentile(SideEstimates sides, bool longer, decimal leastChange = 0)
    {
        var (subject, reference) = sides.Roles.Order(sides.Gap.Left, sides.Gap.Right);
        foreach (double percent in (double[])[99, 99.9, 95, 90])
        {
            var own = subject.Percentile(percent / 100, sides.Options.Alpha);
            var other = reference.Percentile(percent / 100, sides.Options.Alpha);
            if (
                (longer ? own.Lower > other.Upper : own.Upper < other.Lower)
                && Math.Abs(own.Value - other.Value)
                    >= leastChange * Math.Max(Math.Abs(own.Value), Math.Abs(other.Value))
            )
                return new(percent, own.Value, other.Value);
        }

        return null;
    }
}
