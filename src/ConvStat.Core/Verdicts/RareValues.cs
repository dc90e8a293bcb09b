namespace ConvStat.Verdicts;

/// <summary>A flag, or a count that is nearly always the same. Its mean says less than the share of its other values.</summary>
internal static class RareValues
{
    private const double Usual = 0.75;

    public static Finding? Describe(Evidence found)
    {
        int least = found.Gap.Thresholds[0].Point;
        bool isFlag = found.Gap.Thresholds.Length == 2;
        // A total that leaves its least value less often, with the same mean, has stages that move together.
        if (found.Roles.HasStages && !found.MeanIsClear)
            return null;
        if (
            !isFlag
            && (
                Math.Max(found.SubjectPoints[least], found.ReferencePoints[least]) < Usual
                || found.Gap.Thresholds[0].Size < 0.7 * found.Gap.Value
            )
        )
            return null;
        return new(
            $"The shares differ: {found.Shares(least, above: true)}.",
            found.Roles.HasStages ? Level.Cause(found, found.MeanExcess > 0) : null
        );
    }
}
