using ConvStat.Criteria;
using ConvStat.Findings;

namespace ConvStat.Patterns;

/// <summary>The patterns in the shapes of two distributions.</summary>
internal static class ShapePatterns
{
    /// <summary>The data reach sums that the expected distribution rules out.</summary>
    public static Finding? ImpossibleValues(SideEstimates sides)
    {
        if (!sides.Comparison.Sizes.IsFit || !sides.Comparison.IsContradicted())
            return null;
        int point = sides
            .Gap.Thresholds.Select(threshold => threshold.Point)
            .Where(at => sides.ReferencePoints[at] == 0)
            .OrderByDescending(at => sides.SubjectPoints[at])
            .First();
        return Finding.Of(
            FindingKind.ImpossibleValues,
            new ImpossibleValues(sides.Comparison.Grid.ValueAt(point), sides.Comparison.RuledOutMass()),
            new LikelyCause(Cause.WrongRange)
        );
    }

    /// <summary>A flag, or a count that is nearly always the same. Its mean says less than the share of its other values.</summary>
    public static Finding? RareValues(SideEstimates sides, LevelPatterns levels)
    {
        var least = sides.Gap.Thresholds[0];
        bool isRare =
            sides.Gap.Thresholds.Length == 2
            || (
                Math.Max(sides.SubjectPoints[least.Point], sides.ReferencePoints[least.Point])
                    >= Thresholds.UsualValueShare
                && least.Size >= Thresholds.Most * sides.Gap.Value
            );

        // A total that leaves its least value less often, with the same mean, has stages that move together.
        if (!isRare || (sides.Roles.HasStages && !sides.MeanIsClear))
            return null;
        var shares = sides.Shares(least.Point, above: true);
        return sides.Roles.HasStages
            ? levels.WithCause(shares, sides.MeanExcess)
            : Finding.Of(levels.Kind(shares.Own - shares.Other), shares);
    }

    /// <summary>One side has a peak that the other lacks.</summary>
    public static Finding? OneValue(SideEstimates sides)
    {
        var (all, comparison) = (sides.Gap.Thresholds, sides.Comparison);
        var (subject, reference) = (sides.SubjectPoints, sides.ReferencePoints);
        if (all.Length < Thresholds.LeastValuesForPeak)
            return null;
        int at = 0;
        for (int i = 1; i < all.Length; i++)
            at = Math.Abs(Excess(i)) > Math.Abs(Excess(at)) ? i : at;
        int point = all[at].Point;
        var (excess, own, other) = (Excess(at), subject[point], reference[point]);
        double expected = comparison.Sizes.Null(comparison.LeftPoints[point], comparison.RightPoints[point]),
            p = Math.Min(0.5, Math.Max(expected, Math.Min(own, other))),
            beside = Math.Max(0, Math.Max(Excess(at - 1) * Math.Sign(excess), Excess(at + 1) * Math.Sign(excess)));

        // The side with the excess has a peak there, which a shift would not make.
        double[] peaked = excess > 0 ? subject : reference;
        double below = at > 0 ? peaked[all[at - 1].Point] : 0,
            above = at + 1 < all.Length ? peaked[all[at + 1].Point] : 0,
            overOther = at == 0 && sides.Roles.HasStages ? Thresholds.PeakHeightAtLeastSum : Thresholds.PeakHeight;
        bool stands =
            Math.Abs(excess) >= Thresholds.Most * sides.Gap.Value
            && Math.Abs(excess) >= Thresholds.PeakOverNeighbours * beside
            && Math.Max(own, other) >= Thresholds.PeakHeight * Math.Max(below, above)
            && Math.Max(own, other) >= overOther * Math.Min(own, other)
            && Math.Abs(excess)
                > Thresholds.ClearPeak * Math.Sqrt(sides.DesignEffect * comparison.Sizes.Variance * p * (1 - p));
        return stands
            ? Finding.Of(
                FindingKind.OneValue,
                new Peak(comparison.Grid.ValueAt(point), own, other),
                new LikelyCause(Cause.DefaultValue)
            )
            : null;

        double Excess(int i) => i < 0 || i >= all.Length ? 0 : subject[all[i].Point] - reference[all[i].Point];
    }

    /// <summary>One side varies more than the other.</summary>
    public static Finding? Spread(SideEstimates sides, LevelPatterns levels)
    {
        var roles = sides.Roles;
        var (own, other) = (roles.Subject.Variance, roles.Reference.Variance);
        double noise = roles.Left.VarianceNoise + roles.Right.VarianceNoise;
        if (
            Math.Abs(own - other) <= Thresholds.ClearSpread * Math.Sqrt(sides.DesignEffect * noise)
            || Math.Abs(own - other) <= Thresholds.LeastSpreadChange * Math.Max(own, other)
        )
            return null;
        var spread = new SpreadShift(Math.Sqrt(own), Math.Sqrt(other), MeansAgree: !sides.MeanIsClear);
        if (roles.HasStages && Math.Abs(sides.MeanExcess) > Thresholds.Margin * sides.MeanReach + levels.Rounding.Usual)
            return levels.WithCause(sides.MeanShift, sides.MeanExcess).And(spread);
        var cause =
            sides.Comparison.Fitted is not null ? FamilyPatterns.CauseOf(own, other)
            : !roles.HasStages ? Cause.MixedConditions
            : own < other ? Cause.TermsCompensate
            : sides.Options.Correlated ? Cause.BeyondSharedLoad
            : Cause.TermsRiseTogether;
        return Finding.Of(
            FindingKind.Spread,
            sides.MeanIsClear ? sides.MeanShift : null,
            spread,
            new LikelyCause(cause)
        );
    }

    public static Finding WidestGap(SideEstimates sides) =>
        Finding.Of(
            FindingKind.Shape,
            sides.Gap.Value == 0
                ? new LikelyCause(Cause.UnreliableMethod)
                : sides.Shares(sides.Gap.Widest.Point, above: sides.Gap.Left.Shares[sides.Gap.Widest.Point] > 0.5)
        );
}
