namespace ConvStat.Verdicts;

/// <summary>How a total and its stages compare in the blocks that hold them all.</summary>
/// <param name="Mean">The total's excess, and half its interval's width. Null where they share too little time.</param>
internal sealed record SameTimes((double Excess, double Reach)? Mean);

/// <summary>The variables were sampled at different times, and so under different loads.</summary>
internal static class DifferentTimes
{
    /// <returns>Null where most of the difference remains at the same times.</returns>
    public static Finding? Describe(Evidence found) =>
        found.SameTimes is null
        || (
            found.SameTimes.Mean is var (excess, reach)
            && Math.Abs(excess) > 1.5 * reach
            && excess * found.MeanExcess > 0
            && Math.Abs(excess) > Math.Abs(found.MeanExcess) / 2
        )
            ? null
            : new(found.MeanSentence(), Compared(found));

    public static string? Compared(Evidence found) =>
        found.SameTimes is null ? null
        : found.SameTimes.Mean is var (excess, reach)
            ? $"The variables were sampled at different times. At the same times, {found.Subject} is {Evidence.Amount(Math.Abs(excess))} {(excess < 0 ? "lower" : "higher")}, give or take {Evidence.Amount(reach)}."
        : "The variables were sampled at different times, with too little in common to compare them at the same times.";
}
