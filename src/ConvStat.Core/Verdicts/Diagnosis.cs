namespace ConvStat.Verdicts;

/// <summary>
/// Says in what way two sides differ. Each pattern is named, with its usual cause, only where it is both clear of chance
/// and most of the difference. Otherwise the widest gap is given.
/// </summary>
internal static class Diagnosis
{
    public static string Describe(Evidence found) =>
        ImpossibleSums.Describe(found)
        ?? Timing.Describe(found)
        ?? OneValue.Describe(found)
        ?? Tail.Describe(found)
        ?? Level.Describe(found)
        ?? Spread.Describe(found)
        ?? WidestGap(found);

    private static string WidestGap(Evidence found) =>
        found.Gap.Value == 0
            ? "The test found a difference, though the estimated distributions are the same. Use the default method, Regularized."
            : $"The sides differ, in no one clear way. The gap is widest at {found.Value(found.Gap.Widest.Point)}: {found.Shares(found.Gap.Widest.Point, above: found.Gap.Left.Shares[found.Gap.Widest.Point] > 0.5)}.";
}
