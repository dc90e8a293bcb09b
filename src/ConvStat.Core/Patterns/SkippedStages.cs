using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;

namespace ConvStat.Patterns;

/// <summary>Stages add up to more than their total, if a stage that was skipped is logged as missing and not as 0.</summary>
internal static class SkippedStages
{
    /// <returns>Null unless zeros would make the means agree. They do not for a stage that is merely sampled.</returns>
    public static SkippedStage? Describe(SideEstimates sides, Finding found)
    {
        var (total, stages) = (sides.Roles.Subject, sides.Roles.Reference);
        if (!sides.Roles.HasStages || sides.MeanExcess >= 0 || !(sides.MeanIsClear || found.When is not null))
            return null;
        var stage = stages.Samples.OrderByDescending(MissingShare).First();
        if (MissingShare(stage) - total.Samples.Max(MissingShare) < Thresholds.ManyMissing)
            return null;
        var withZeros = new DiscreteSample(stage.Name, null, [.. stage.Tally.Entries, (0, stage.Missing)]).In(
            stage.Unit
        );
        var filled = stages
            .Formula!.Bind([.. stages.Samples.Select(each => each == stage ? withZeros : each)])
            .In(stages.Unit);
        var rest = MeanDifference.Estimate(total, filled, null);
        double explained =
            Thresholds.Clear * Math.Sqrt(sides.DesignEffect * (rest.Variance ?? 0))
            + RoundingError.Of(sides.Roles).Usual
            + Thresholds.SmallRemainder * Math.Abs(total.Mean);
        return Math.Abs(rest.Value) <= explained ? new(stage.Name, MissingShare(stage)) : null;
    }

    private static double MissingShare(DiscreteSample sample) =>
        sample.Missing / ((double)sample.Missing + sample.Size);
}
