namespace ConvStat.Verdicts;

/// <summary>One side has a peak that the other lacks.</summary>
internal static class OneValue
{
    public static Finding? Describe(Evidence found)
    {
        // Among a few values, any shift is largest at one of them.
        var (all, comparison, subject, reference) = (
            found.Gap.Thresholds,
            found.Comparison,
            found.SubjectPoints,
            found.ReferencePoints
        );
        if (all.Length < 8)
            return null;
        int at = 0;
        for (int i = 1; i < all.Length; i++)
            at = Math.Abs(Excess(i)) > Math.Abs(Excess(at)) ? i : at;
        int point = all[at].Point;
        var (excess, own, other) = (Excess(at), subject[point], reference[point]);
        double p = Math.Min(
            0.5,
            Math.Max(
                comparison.Sizes.Null(comparison.LeftPoints[point], comparison.RightPoints[point]),
                Math.Min(own, other)
            )
        );
        double beside = Math.Max(0, Math.Max(Excess(at - 1) * Math.Sign(excess), Excess(at + 1) * Math.Sign(excess)));

        // The side with the excess has a peak there, which a shift would not make. Stages that move together make one too, at the least sum.
        double[] peaked = excess > 0 ? subject : reference;
        double below = at > 0 ? peaked[all[at - 1].Point] : 0,
            above = at + 1 < all.Length ? peaked[all[at + 1].Point] : 0;
        bool stands =
            Math.Abs(excess) >= 0.7 * found.Gap.Value
            && Math.Abs(excess) >= 3 * beside
            && Math.Max(own, other) >= 1.3 * Math.Max(below, above)
            && Math.Max(own, other) >= (at == 0 && found.Roles.HasStages ? 10 : 1.3) * Math.Min(own, other)
            && Math.Abs(excess)
                > (Evidence.Clear + 0.5) * Math.Sqrt(found.DesignEffect * comparison.Sizes.Variance * p * (1 - p));
        return stands
            ? new(
                $"The sides differ at one value: {TextFormat.Percent(own)} of {found.Subject} is exactly {found.Value(point)}, against {TextFormat.Percent(other)} of {found.Reference}.",
                "A timeout, a cap or a default value usually does this."
            )
            : null;

        double Excess(int i) => i < 0 || i >= all.Length ? 0 : subject[all[i].Point] - reference[all[i].Point];
    }
}
