namespace ConvStat.Verdicts;

/// <summary>The sides differ among their greatest sums.</summary>
internal static class Tail
{
    /// <summary>The tail begins at this share of the sums.</summary>
    private const double Start = 0.75;

    public static string? Describe(Evidence found)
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
        return $"The sides differ in the tail: {ClearPercentile(found, longer) ?? found.Shares(clearest.Point, above: true)}. "
            + (found.MeanIsClear ? $"{found.MeanSentence()} {cause}" : cause);
    }

    /// <summary>A high percentile at which the sides' intervals do not meet, with both values.</summary>
    public static string? ClearPercentile(Evidence found, bool longer)
    {
        var (subject, reference) = found.Roles.Order(found.Gap.Left, found.Gap.Right);
        foreach (double percent in (double[])[99, 99.9, 95, 90])
        {
            var (own, other) = (
                subject.Percentile(percent / 100, found.Result.Alpha),
                reference.Percentile(percent / 100, found.Result.Alpha)
            );
            if (longer ? own.Lower > other.Upper : own.Upper < other.Lower)
                return $"the {TextFormat.Of(percent)}th percentile is {TextFormat.Of(own.Value)} for {found.Subject}, and {TextFormat.Of(other.Value)} for {found.Reference}";
        }
        return null;
    }
}
