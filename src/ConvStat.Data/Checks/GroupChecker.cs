using ConvStat.Data.Datasets;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Results;
using ConvStat.Testing;

namespace ConvStat.Data.Checks;

/// <summary>Asks both questions of one group: did its total get slower, and do its stages explain the total?</summary>
/// <param name="baselines">By label. Null where the file is damaged, so that none is used and none is made.</param>
/// <param name="usualLength">Given a group's coverage, that of most other groups.</param>
internal sealed class GroupChecker(
    CheckSettings settings,
    Formula total,
    Formula? stages,
    Dictionary<string, Baseline>? baselines,
    Func<long, long> usualLength
)
{
    public GroupCheck Check(DataGroup group, bool isAccepted, JobControl control)
    {
        var check = new GroupCheck(group.Label)
        {
            Baseline = baselines?.TryGetValue(group.Label ?? "", out var kept) == true ? kept : null,
        };
        check.Try(() => Ask(group, check, isAccepted, control));
        return check;
    }

    private static void Demand(
        long length,
        long usual,
        string what,
        string whose,
        string remedy = "Find out why its logs are incomplete."
    )
    {
        if (2 * length < usual)
            throw new ConvStatException(
                ErrorId.TooFewBlocks,
                $"{what} cover only {Coverage.Words(length)}, under half of the {Coverage.Words(usual)} of {whose}. {remedy}"
            );
    }

    private void Ask(DataGroup group, GroupCheck check, bool isAccepted, JobControl control)
    {
        var now = group.Bind(total)[0];
        var coverage = Coverage.Of(now);
        LinearModel? before = null;
        if (check.Baseline is { } baseline)
        {
            check.IsStale = coverage.End <= baseline.SeenUntil;
            check.Baseline = baseline with { SeenUntil = coverage.End };
            (long Length, LinearModel? Side) earlier = default;
            check.AwaitsAcceptance =
                !(isAccepted ? new(null) : check).Try(() => earlier = Read(baseline), "In its baseline: ")
                && !isAccepted;
            Demand(
                coverage.Length,
                earlier.Length,
                "Its data",
                "its baseline",
                "Find out why its logs are incomplete. To check shorter periods from now on, start a new folder."
            );
            before = isAccepted ? null : earlier.Side;
        }
        Demand(coverage.Length, usualLength(coverage.Length), "Its data", "most other groups");

        if (before is not null)
            check.Try(() => Test(check, now, before, settings.AgainstBaseline, control.Part(0, 0.5)));
        else if (
            baselines is not null
            && (isAccepted || check.Baseline is null)
            && check.Try(() => CheckFitForBaseline(now))
        )
            (check.Baseline, check.HasNewBaseline) = (Baseline.Of(group) with { SeenUntil = coverage.End }, true);
        if (stages is not null)
            check.Try(() =>
            {
                var sum = group.Bind(stages)[0];
                Demand(Coverage.Of(sum).Length, coverage.Length, "Its stages", "its total");
                Test(check, sum, now, settings.AgainstStages, control.Part(0.5, 0.5));
            });
    }

    private (long, LinearModel) Read(Baseline baseline)
    {
        var side = baseline.Read().Bind(total)[0].AsBaseline();
        return (Coverage.Of(side).Length, side);
    }

    private static void Test(
        GroupCheck check,
        LinearModel left,
        LinearModel right,
        TestOptions options,
        JobControl control
    ) =>
        check.Results.Add(
            ConvolutionTest.Equality(
                left,
                right,
                options with
                {
                    Group = check.Label,
                    CapsOutliers = true,
                    Control = control,
                }
            )
        );

    /// <summary>A baseline stays, so one that no test could use must not be kept.</summary>
    private static void CheckFitForBaseline(LinearModel side)
    {
        BlockUse.Find([side], method: null);
        FarOutliers.GridOf([side], [side]);
        if (side.Variables.FirstOrDefault(variable => variable.Size < TestResultData.LeastObservations) is { } tiny)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"'{tiny.Name}' has only {TextFormat.Counted(tiny.Size, "observation")}, too few for a baseline. Collect more."
            );
    }
}
