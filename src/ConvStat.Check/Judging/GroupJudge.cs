using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Results;
using ConvStat.Series;
using ConvStat.Testing;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>The sides that a check asks about. The last two are null where they were not given.</summary>
internal sealed record Questions(Formula Total, Formula? Stages, Formula? Failure)
{
    /// <summary>The variables that are compared with their baseline.</summary>
    public string[] InBaseline { get; } = [.. Total.Terms.Concat(Failure?.Terms ?? []).Select(term => term.Name)];

    public int Count => 1 + (Stages is null ? 0 : 1) + (Failure is null ? 0 : 1);
}

/// <summary>
/// Judges one group: from its state and its new data to an outcome, which holds its next state. It changes nothing.
/// It takes two steps, since the p-values of the whole fleet are adjusted between them.
/// </summary>
/// <param name="tests">The number of tests in the whole run.</param>
/// <param name="mayAdopt">False where the baselines are damaged or gone, so that none may be made in passing.</param>
internal sealed class GroupJudge(
    CheckSettings settings,
    Questions questions,
    FleetPeriod fleet,
    int tests,
    bool mayAdopt
)
{
    private readonly Adoption adoption = new(settings, questions.Total, fleet);

    /// <param name="group">With its data, and with its state as <see cref="GroupOutcome.Next"/>.</param>
    public GroupOutcome Test(GroupOutcome group, JobControl control) =>
        group
            .And(group.Data!.Remark)
            .Try(own =>
            {
                var now = own.Data!.Group.Bind(questions.Total)[0];
                var (baseline, fault) = Read(own.Next);
                own = own with { BaselineDates = baseline?.Dates };
                if (
                    Plausibility.AllowanceTooWide(
                        settings.Options.Within,
                        now.Unit is null ? baseline?.Total ?? now : now
                    ) is
                    { } tooWide
                )
                    throw new ConvStatException(ErrorId.InvalidParameter, tooWide);
                if (
                    baseline is not null
                    && own.Data!.IsStale
                    && !settings.Accepts(own.Label)
                    && Silence(own, baseline) is null
                )
                    return own.And(RemarkKind.Note, "It sent no new data, which is usual for it at this time.");
                own =
                    mayAdopt && (settings.Accepts(own.Label) || (own.Next is null && !settings.RequiresBaseline))
                        ? own.Try(each => Adopt(each, now, baseline, control.Part(0, 0.5)))
                    : baseline is not null ? Compare(own, now, baseline, control.Part(0, 0.5))
                    : own.And(
                        fault
                            ?? new(
                                RemarkKind.Unjudged,
                                mayAdopt
                                    ? "It has no baseline, and -RequireBaseline makes none in passing. Restore the check's folder, or accept its data."
                                    : "It was not compared with a baseline, since the check's baselines cannot be read."
                            )
                            {
                                AwaitsAcceptance = mayAdopt,
                            }
                    );
                return questions.Stages is null
                    ? own
                    : own.Try(each => CompareStages(each, now, control.Part(0.5, 0.5)));
            });

    /// <summary>For a group that has a baseline and sent nothing.</summary>
    /// <param name="isSure">Whether other groups did, and every file was read.</param>
    public GroupOutcome Absent(GroupState state, bool isSure)
    {
        var baseline = Read(state).Baseline;
        var group = new GroupOutcome(state.Label, state, settings.Worse) { BaselineDates = baseline?.Dates };
        return Silence(group, baseline) is not { } silence
                ? group.And(RemarkKind.Note, "It sent no data, which is usual for it at this time.")
            : isSure
                ? (group with { Next = state with { IsGone = true } }).And(
                    new Remark(RemarkKind.Incomplete, $"{silence} Find out why, or accept that it is gone.")
                    {
                        AwaitsAcceptance = true,
                    }
                )
            : group.And(RemarkKind.Incomplete, $"{silence} Find out why.");
    }

    /// <summary>What can be said only once the p-values have been adjusted, and what the group then remembers.</summary>
    /// <param name="isWhole">False where a file or a question of the run failed, so that no rows may count as seen.</param>
    public GroupOutcome Conclude(GroupOutcome group, bool isWhole)
    {
        // Against a baseline the level has judged what the distributions could not, unless a tolerance was asked for.
        foreach (
            var result in group.Results.Where(result =>
                result.Data.Conclusion == Conclusion.TooFewData
                && (result.Data.Typical?.LeastFound is null || result.Tolerance is not null)
            )
        )
            group =
                result == group.AgainstStages || group.Change != BaselineChange.Growing
                    ? group.And(RemarkKind.Unjudged, result.Verdict)
                    : group;
        if (!group.IsWorse && group.AgainstBaseline?.Data is { Typical: { } typical } data)
            group = group.And(
                RemarkKind.Suspicion,
                Plausibility.UnprovedDoubling(
                    typical,
                    data.Within ?? Allowance.None,
                    settings.Worse,
                    new Vocabulary(data).Amount
                )
            );
        if (group.Next is not { } state || group.Data!.IsStale || !isWhole || group.Has(RemarkKind.Unjudged))
            return group;
        state = state.Having(group.Data.Ranges);
        return group with
        {
            Next =
                group is { Change: BaselineChange.Growing, CanBeAccepted: false } ? adoption.Grown(state, group)
                : group.Change >= BaselineChange.New ? state
                : state with
                {
                    Totals = Remembered(
                        group.AgainstBaseline?.Data.Scan,
                        group.IsWorse,
                        group.AgainstBaseline?.Data.Finding?.When,
                        group.Data
                    ) ?? state.Totals,
                    Failures = Remembered(
                        group.Failures?.Scan,
                        group.IsFailing,
                        group.Failures?.Finding?.When,
                        group.Data
                    ) ?? state.Failures,
                },
        };
    }

    private static string? Remembered(ScanSummary? scan, bool isFinding, Extent? when, NewData data) =>
        scan is null
            ? null
            : MemoryText.Write(
                isFinding
                    ? scan.Memory.WithFinding(when?.From ?? data.Coverage.Start, when?.To ?? data.Coverage.End)
                    : scan.Memory
            );

    private string? Silence(GroupOutcome group, OpenBaseline? baseline) =>
        Plausibility.Silence(
            group.Next!.Seen.End,
            fleet,
            baseline is null ? null : new(baseline.Total, group.Next.Watched)
        );

    private (OpenBaseline? Baseline, Remark? Fault) Read(GroupState? state)
    {
        try
        {
            return (
                state?.Baseline.Read(questions.InBaseline) is { } samples
                && samples.Bind(questions.Total)[0].AsBaseline() is var total
                    ? new(samples, total, Coverage.Of(total))
                    : null,
                null
            );
        }
        catch (Exception exception) when (ConvStatException.From(exception) is { Id: not ErrorId.OutOfMemory } fault)
        {
            return (null, new(RemarkKind.Unjudged, $"In its baseline: {fault.Message}") { AwaitsAcceptance = true });
        }
    }

    /// <summary>The data are compared with the baseline that they replace, to find when the level that is accepted began.</summary>
    private GroupOutcome Adopt(GroupOutcome group, SideModel now, OpenBaseline? baseline, JobControl control)
    {
        var compared = baseline is null ? null : Compare(group, now, baseline, control);
        compared = compared is null
            ? null
            : compared with
            {
                IsFailing = compared.Failures?.PValue < settings.Options.Alpha,
            };
        return adoption.Adopt(
            group,
            group.Data!.From(compared?.LastsSince ?? long.MinValue, questions.Total),
            baseline?.Total
        );
    }

    private GroupOutcome Compare(GroupOutcome group, SideModel now, OpenBaseline baseline, JobControl control)
    {
        var (data, state, roles) = (group.Data!, group.Next!, Roles.Of(now, baseline.Total));
        var traffic = new Traffic(roles.Right, state.Watched);
        bool isLearning = adoption.IsLearning(state, baseline.Dates);
        group = (group with { Change = isLearning ? BaselineChange.Growing : BaselineChange.None })
            .And(
                RemarkKind.Incomplete,
                data.IsStale
                    ? $"{Silence(group, baseline)} Check that its logs still arrive."
                    : Plausibility.Shortfall(data, fleet, traffic)
            )
            .And(RemarkKind.Unjudged, isLearning || data.IsStale ? null : Plausibility.TooFew(data, traffic))
            .And(RemarkKind.Suspicion, isLearning ? null : Plausibility.TrafficLoss(data, traffic))
            .And(RemarkKind.Suspicion, Plausibility.MissingTotals(roles.Left, roles.Right))
            .And(RemarkKind.Warning, Plausibility.AheadOfClock(data, fleet))
            .Try(own =>
                own with
                {
                    AgainstBaseline = Test(
                        own,
                        roles,
                        settings.AgainstBaseline(roles, isLearning),
                        MemoryText.Read(state.Totals),
                        control
                    ),
                }
            );
        if (group.AgainstBaseline?.Data is { Typical: { } typical } result)
            group = (group with { Typical = (typical.Before, typical.After, result.Unit) }).And(
                RemarkKind.Suspicion,
                Plausibility.TooGoodToBeTrue(typical, settings.Worse, new Vocabulary(result).Amount)
            );
        group = questions.Failure is null ? group : group.Try(own => CompareFailures(own, baseline.Samples));
        return group.And(
            RemarkKind.Note,
            isLearning ? "Its baseline is still growing, so only a gross change would be reported." : null
        );
    }

    private GroupOutcome CompareFailures(GroupOutcome group, DataGroup baseline)
    {
        var now = group.Data!.Group.Bind(questions.Failure!)[0];
        if (now is not { Variables: [{ Values: [0] or [1] or [0, 1] }], Constant: 0, Tree: null })
            throw new ConvStatException(
                ErrorId.InvalidValue,
                $"-Failure {TextFormat.Quote(now.Text)} has other values than 0 and 1. Compute it where the rows are read, as in -Property 'Failed = status -ge 500'."
            );
        _ = Coverage.Of(now);
        if (!baseline.VariableNames.Contains(now.Variables[0].Name, Names.Comparer))
            return Adoption.WithFailures(group, now.Samples[0]);
        var scan = PeriodScan.OfFailures(
            new(now, baseline.Bind(questions.Failure!)[0].AsBaseline()),
            MemoryText.Read(group.Next!.Failures)
        );
        var (level, outage) = (2 * scan.Rise.Test.PValue, 2 * scan.Incidents.Test.PValue);
        double p = Math.Min(1, Math.Min(level, outage));
        return group with
        {
            Failures = new(
                p,
                p >= settings.Options.Alpha ? null
                    : level <= outage ? scan.Describe()
                    : scan.Incidents.Describe(),
                ScanSummary.Of(scan, settings.Options.Alpha / tests / 2),
                now.Mean,
                PeriodScan.Share(scan.Usual.Hours)
            ),
        };
    }

    private GroupOutcome CompareStages(GroupOutcome group, SideModel now, JobControl control)
    {
        var roles = Roles.Of(group.Data!.Group.Bind(questions.Stages!)[0] with { IsStages = true }, now);
        if (Coverage.Of(roles.Left).Length is var length && 2 * length < group.Data.Coverage.Length)
            return group.And(
                RemarkKind.Unjudged,
                $"Its stages cover only {Coverage.Words(length)}, under half of the {Coverage.Words(group.Data.Coverage.Length)} of its total. Find out why its logs are incomplete."
            );
        var result = Test(group, roles, settings.AgainstStages(roles), Memory.None, control);
        return (group with { AgainstStages = result }).And(
            RemarkKind.Note,
            result is { Correlated: false, Tolerance: null }
                ? "Its stages are more than a sum, so they were tested as independent ones, without allowing for a shared load."
                : null
        );
    }

    private ConvolutionTestResult Test(
        GroupOutcome group,
        Roles roles,
        TestOptions options,
        Memory memory,
        JobControl control
    ) =>
        ConvolutionTest.Equality(
            roles.Left,
            roles.Right,
            options with
            {
                Group = group.Label,
                Control = control,
            },
            new(memory, tests)
        );

    private sealed record OpenBaseline(DataGroup Samples, SideModel Total, Coverage Dates);
}
