using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Patterns;

/// <summary>The patterns that the means tell apart: a shift, what rounding down causes, and stages under a shared load.</summary>
internal sealed class LevelPatterns(SideEstimates sides, RoundingError rounding)
{
    public RoundingError Rounding => rounding;

    /// <summary>Whether the allowance covers rounding already, so that it cannot be why the test rejects.</summary>
    private bool AllowsForRounding => sides.Allowance.Amount >= rounding.Most;

    public FindingKind Kind(double excess) =>
        sides.Roles.HasStages ? (excess > 0 ? FindingKind.MoreThanSum : FindingKind.LessThanSum)
        : excess > 0 ? FindingKind.Higher
        : FindingKind.Lower;

    /// <summary>A fact about a subject that is higher or lower, with the usual cause of that.</summary>
    public Finding WithCause(Fact fact, double excess) =>
        Finding.Of(
            Kind(excess),
            fact,
            new LikelyCause(
                !sides.Roles.HasStages ? Cause.GeneralChange
                : excess > 0 ? Cause.MoreThanSum
                : Cause.LessThanSum
            ),
            excess > 0 && sides.Checks is null && rounding.Usual >= Thresholds.NotableRounding * excess
                ? new RoundingExplainsPart(rounding.Usual)
                : null
        );

    /// <param name="isCapped">Far outliers widen the mean's interval, but not a capped excess, which is over twice its error.</param>
    public bool RoundingCouldCause(double excess, bool isCapped = false) =>
        !AllowsForRounding && excess > 0 && excess - (isCapped ? excess / 2 : sides.MeanReach) < (double)rounding.Most;

    /// <summary>One side is higher than the other throughout.</summary>
    public Finding? Shift() =>
        RoundingCouldCause(sides.MeanExcess)
        && sides.MeanExcess - sides.MeanReach <= Thresholds.Margin * rounding.Usual
        && sides.ShareOfArea(0) >= Thresholds.MostForRounding
            ? Finding.Of(FindingKind.Rounding, sides.MeanShift, new RoundingExplains(rounding.Most))
        : sides.MeanIsClear && sides.ShareOfArea(0) >= Thresholds.Most ? WithCause(sides.MeanShift, sides.MeanExcess)
        : null;

    /// <summary>Stages that are slow together give their total the same mean, and more values at both ends.</summary>
    public Finding? SharedLoad()
    {
        double reach = Thresholds.Margin * sides.MeanReach,
            excess = sides.MeanExcess;
        if (
            !sides.Roles.HasStages
            || sides.Options.Correlated
            || excess < -reach
            || excess > reach + Thresholds.Margin * rounding.Usual
        )
            return null;

        // The mean distance from the median is steadier than the variance. A slow tail raises it too, but leaves the low end alone.
        var (own, other) = (Shape.Of(sides.SubjectPoints), Shape.Of(sides.ReferencePoints));
        double wider = own.Deviation - other.Deviation,
            lowEnd =
                own.LowEnd
                - other.LowEnd
                - Math.Max(0, Math.Min(excess, rounding.Usual)) / (double)sides.Comparison.Grid.Step,
            least = Math.Max(
                Thresholds.LeastSpreadChange,
                Thresholds.DeviationError * Math.Sqrt(sides.Comparison.Sizes.Variance)
            );
        if (wider < least * other.Deviation || lowEnd > -Thresholds.LowEndShare * wider)
            return null;
        bool isRounded = sides.MeanIsClear && rounding.Usual > 0 && RoundingCouldCause(excess);
        return Finding.Of(
            FindingKind.SharedLoad,
            new SharedLoad(
                sides.MeanIsClear ? excess : null,
                isRounded,
                isRounded && !AllowsForRounding ? rounding.Most : 0
            )
        );
    }

    /// <param name="Deviation">The mean distance from the median, in grid points.</param>
    /// <param name="LowEnd">The mean of the lowest quarter.</param>
    private readonly record struct Shape(double Deviation, double LowEnd)
    {
        public static Shape Of(double[] masses)
        {
            var (median, quartile) = (Vectors.Quantile(masses, 0.5), Vectors.Quantile(masses, 0.25));
            return new(
                masses.Select((mass, point) => mass * Math.Abs(point - median)).Sum(),
                quartile - 4 * masses.Take(quartile).Select((mass, point) => mass * (quartile - point)).Sum()
            );
        }
    }
}
