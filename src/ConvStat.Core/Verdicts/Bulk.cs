using ConvStat.Hypotheses;

namespace ConvStat.Verdicts;

/// <summary>
/// The sides differ apart from their far outliers. A few timeouts more on one side, by chance, would rule the means and
/// make a plain shift look like a change of the tail.
/// </summary>
internal static class Bulk
{
    /// <returns>Null unless there are far outliers, and about as many on both sides.</returns>
    public static decimal? Ceiling(Evidence found) =>
        FarOutliers.Ceiling(found.Roles) is { } ceiling
        && Array.FindLast(found.Gap.Thresholds, at => found.Comparison.Grid.ValueAt(at.Point) <= ceiling) is var last
        && last.Size < Evidence.Clear * last.Error
            ? ceiling
            : null;

    /// <param name="capped">The test of the sides with no term above the ceiling.</param>
    public static Finding? Describe(Evidence capped, decimal ceiling) =>
        // Capping alone can put stages above their total.
        (capped.Roles.HasStages && capped.MeanExcess < 0) || Tail.Describe(capped) is not null
            ? null
        : (Rounding.Describe(capped) ?? Level.Describe(capped)) is var (what, cause)
            ? new($"{what.TrimEnd('.')}, if the few values above {TextFormat.Of(ceiling)} count as that.", cause)
        : null;
}
