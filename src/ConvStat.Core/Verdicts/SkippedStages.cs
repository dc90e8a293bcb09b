namespace ConvStat.Verdicts;

/// <summary>Stages add up to more than their total, if a stage that was skipped is logged as missing and not as 0.</summary>
internal static class SkippedStages
{
    private const double Many = 0.1;

    public static string? Describe(Evidence found)
    {
        if (!found.Roles.HasStages || found.Excess >= 0 || !(found.MeanIsClear || found.Result.Episode is not null))
            return null;
        var stage = found.Roles.Reference.Samples.OrderByDescending(MissingShare).First();
        return MissingShare(stage) - found.Roles.Subject.Samples.Max(MissingShare) < Many
            ? null
            : $"Or {stage.Name} was skipped in the {TextFormat.Percent(MissingShare(stage))} of rows that lack it: if so, name what stands there with -ZeroValue, as in -ZeroValue '-'.";
    }

    private static double MissingShare(DiscreteSample sample) =>
        sample.Missing / ((double)sample.Missing + sample.Size);
}
