namespace ConvStat.Verdicts;

/// <summary>The sides differ among their greatest sums.</summary>
internal static class Tail
{
    /// <summary>The tail begins at this share of the sums.</summary>
    private const double Start = 0.75;

    public static Finding? Describe(Evidence found)
    {
        var (gap, left, right) = (found.Gap, found.Gap.Left.Shares, found.Gap.Right.Shares);
        int median = Array.Find(gap.Thresholds, at => Math.Min(left[at.Point], right[at.Point]) >= 0.5 - 1e-12).Point;
        int start = Math.Max(
            median + 1,
            Array.Find(gap.Thresholds, at => Math.Max(left[at.Point], right[at.Point]) >= Start - 1e-12).Point
        );
        var clearest = gap
            .Thresholds.Where(threshold => threshold.Point >= start)
            .OrderByDescending(threshold => threshold.Size / threshold.Error)
            .FirstOrDefault();
        if (clearest.Size <= Evidence.Clear * clearest.Error || found.ShareOfArea(start) < 0.7)
            return null;

        bool longer = found.Roles.Sign * clearest.Difference < 0;
        string cause =
            !found.Roles.HasStages ? "A change in occasional stalls, retries or timeouts usually does this."
            : longer ? "Occasional stalls or retries outside the stages usually do this."
            : "A timeout or a cap on the total usually does this.";
        return new(
            $"The sides differ in the tail: {ClearPercentile(found, longer) ?? found.Shares(clearest.Point, above: true)}.{(found.MeanIsClear ? $" {found.MeanSentence()}" : "")}",
            cause
        );
    }

    /// <summary>A tolerance counts shares, so it passes any change in a tail that holds less than it.</summary>
    public static string? BehindTolerance(Evidence found) =>
        found.Result.Tolerance is not null
        && (ClearPercentile(found, longer: true, 0.2m) ?? ClearPercentile(found, longer: false, 0.2m)) is { } percentile
            ? $"But {percentile}. A tolerance does not see so thin a tail, and -Within does."
            : null;

    /// <summary>A high percentile at which the sides' intervals do not meet, with both values.</summary>
    /// <param name="leastChange">As a share of the greater value.</param>
    private static string? ClearPercentile(Evidence found, bool longer, decimal leastChange = 0)
    {
        var (subject, reference) = found.Roles.Order(found.Gap.Left, found.Gap.Right);
        foreach (double percent in (double[])[99, 99.9, 95, 90])
        {
            var (own, other) = (
                subject.Percentile(percent / 100, found.Result.Alpha),
                reference.Percentile(percent / 100, found.Result.Alpha)
            );
            if (
                (longer ? own.Lower > other.Upper : own.Upper < other.Lower)
                && Math.Abs(own.Value - other.Value)
                    >= leastChange * Math.Max(Math.Abs(own.Value), Math.Abs(other.Value))
            )
                return $"the {TextFormat.Ordinal(percent)} percentile is {TextFormat.Of(own.Value)} for {found.Subject}, and {TextFormat.Of(other.Value)} for {found.Reference}";
        }
        return null;
    }
}
