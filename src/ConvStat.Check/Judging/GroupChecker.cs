using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Results;
using ConvStat.Series;
using ConvStat.Testing;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>Asks both questions of one group: did its total get worse, and do its stages explain the total?</summary>
/// <param name="mayAdopt">False where the baselines are damaged or gone, so that none may be made in passing.</param>
internal sealed class GroupChecker(
    CheckSettings settings,
    int tests,
    Formula total,
    Formula? stages,
    FleetPeriod fleet,
    bool mayAdopt
)
{
    private readonly BaselineUpdate update = new(settings, fleet);

    public void Check(GroupCheck check, JobControl control) =>
        check.Try(() =>
        {
            var now = check.Data!.Group.Bind(total)[0];
            check.Warnings.AddRange(check.Data.Loss is { } loss ? [loss] : []);
            bool isAccepted = settings.Accepts(check.Label);
            var before = ReadBaseline(
                isAccepted ? new(null, settings.Worse) { Baseline = check.Baseline } : check,
                check
            );
            if (
                Plausibility.AllowanceTooWide(settings.Options.Within, now.Unit is null ? before ?? now : now) is
                { } tooWide
            )
                throw new ConvStatException(ErrorId.InvalidParameter, tooWide);
            if (mayAdopt && (isAccepted || check.Baseline is null))
                check.Try(() => update.Adopt(check, now, before));
            else if (before is not null && !Compare(check, Roles.Of(now, before), control.Part(0, 0.5)))
                return;
            else if (check.Baseline is null)
                check.Reasons.Add("It was not compared with a baseline, since the check's baselines cannot be read.");
            if (stages is not null)
                check.Try(() => CompareStages(check, now, control.Part(0.5, 0.5)));
        });

    /// <summary>For a group that has a baseline and sent nothing.</summary>
    public void CheckAbsent(GroupCheck check)
    {
        var before = ReadBaseline(new(null, settings.Worse) { Baseline = check.Baseline }, check);
        if (
            Plausibility.Silence(
                check.Baseline!.SeenUntil,
                fleet,
                before is null ? null : new(before, check.Baseline.Watched)
            ) is
            { } silence
        )
        {
            check.Reasons.Add($"{silence} Find out why, or accept that it is gone.");
            check.AwaitsAcceptance = true;
        }
        else
        {
            check.Notes.Add("It sent no data, which is usual for it at this time.");
        }
    }

    /// <summary>What can be said only once the p-values have been adjusted for the whole fleet.</summary>
    public void Conclude(GroupCheck check)
    {
        // Against a baseline the level has judged what the distributions could not, unless a tolerance was asked for.
        check.Reasons.AddRange(
            from result in check.Results
            where result.Data.Conclusion == Conclusion.TooFewData
            where result.Data.Typical?.LeastFound is null || result.Tolerance is not null
            where result == check.AgainstStages || !check.IsLearning
            select result.Verdict
        );
        if (!check.IsWorse && check.AgainstBaseline?.Data is { Typical: { } typical } data)
            Add(
                check.Suspicions,
                Plausibility.UnprovedDoubling(
                    typical,
                    data.Within ?? Allowance.None,
                    settings.Worse,
                    new Vocabulary(data).Amount
                )
            );
        if (check is { IsLearning: true, IsStale: false, IsWorse: false, Suspicions.Count: 0 })
            BaselineUpdate.Grow(check);
    }

    private static void Add(List<string> sentences, string? sentence) =>
        sentences.AddRange(sentence is null ? [] : [sentence]);

    private ConvolutionTestResult Test(GroupCheck check, Roles roles, TestOptions options, JobControl control) =>
        ConvolutionTest.Equality(
            roles.Left,
            roles.Right,
            options with
            {
                Group = check.Label,
                Control = control,
            },
            new(Memory.None, tests)
        );

    /// <param name="blamed">Takes the fault of a baseline that cannot be read, which does not matter where it is replaced.</param>
    private SideModel? ReadBaseline(GroupCheck blamed, GroupCheck check)
    {
        SideModel? before = null;
        blamed.AwaitsAcceptance =
            check.Baseline is { } baseline
            && !blamed.Try(
                () =>
                {
                    var side = baseline.Read().Bind(total)[0].AsBaseline();
                    (check.BaselineDates, before) = (Coverage.Of(side), side);
                },
                "In its baseline: "
            );
        return before;
    }

    /// <returns>False for a group that has nothing new, and is not expected to.</returns>
    private bool Compare(GroupCheck check, Roles roles, JobControl control)
    {
        var (data, baseline) = (check.Data!, check.Baseline!);
        var traffic = new Traffic(roles.Right, baseline.Watched);
        if (data.IsStale)
        {
            if (Plausibility.Silence(baseline.SeenUntil, fleet, traffic) is not { } silence)
            {
                check.Notes.Add("It sent no new data, which is usual for it at this time.");
                return false;
            }

            check.Reasons.Add($"{silence} Check that its logs still arrive.");
        }

        check.IsStale = data.IsStale;
        check.IsLearning = update.IsLearning(baseline, check.BaselineDates!);
        string? tooFew = check.IsLearning ? null : Plausibility.TooFew(data, traffic);
        Add(check.Reasons, data.IsStale ? null : Plausibility.Shortfall(data, fleet, traffic) ?? tooFew);

        // Too few rows are judged again in the next run, together with that run's.
        if (!data.IsStale && tooFew is null)
            check.Baseline = baseline with { SeenBefore = baseline.SeenUntil, SeenUntil = data.Coverage.End };
        Add(check.Suspicions, check.IsLearning ? null : Plausibility.TrafficLoss(data, traffic));
        Add(check.Suspicions, Plausibility.MissingTotals(roles.Left, roles.Right));
        check.Try(() =>
            check.AgainstBaseline = Test(check, roles, settings.AgainstBaseline(roles, check.IsLearning), control)
        );
        if (check.AgainstBaseline?.Data is { Typical: { } typical } result)
        {
            check.Typical = (typical.Before, typical.After, result.Unit);
            Add(check.Suspicions, Plausibility.TooGoodToBeTrue(typical, settings.Worse, new Vocabulary(result).Amount));
        }

        if (check.IsLearning)
            check.Notes.Add("Its baseline is still growing, so only a gross change would be reported.");
        return true;
    }

    private void CompareStages(GroupCheck check, SideModel now, JobControl control)
    {
        var roles = Roles.Of(check.Data!.Group.Bind(stages!)[0] with { IsStages = true }, now);
        if (Coverage.Of(roles.Left).Length is var length && 2 * length < check.Data.Coverage.Length)
            check.Reasons.Add(
                $"Its stages cover only {Coverage.Words(length)}, under half of the {Coverage.Words(check.Data.Coverage.Length)} of its total. Find out why its logs are incomplete."
            );
        else
            check.AgainstStages = Test(check, roles, settings.AgainstStages(roles), control);
        if (check.AgainstStages is { Correlated: false, Tolerance: null })
            check.Notes.Add(
                "Its stages are more than a sum, so they were tested as independent ones, without allowing for a shared load."
            );
    }
}
