using ConvStat.Check.State;
using ConvStat.Contributions;
using ConvStat.Data.Datasets;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Testing;

namespace ConvStat.Check.Judging;

/// <summary>One run of a check over all groups. Its tests are adjusted as one family, so its false alarms stay within alpha.</summary>
/// <param name="data">Null where nothing arrived.</param>
/// <param name="states">Null where their file is damaged or gone.</param>
internal sealed class FleetJudge(Dataset? data, CheckSettings settings, List<GroupState>? states, long now)
{
    private readonly List<UntestedItem> trouble = [.. data?.NotRead ?? []];
    private readonly Dictionary<string, GroupState> byLabel = (states ?? []).ToDictionary(
        each => each.Label ?? "",
        Names.Comparer
    );

    public RunOutcome Run(JobControl control)
    {
        if (data is null)
            trouble.Add(
                new(
                    "The input",
                    "No samples arrived. Check that the logs are there, and pipe Import-DiscreteSample to the check."
                )
            );
        var total = data is null ? null : Parse([settings.Total], "-Total");
        var questions = new Questions(
            total ?? Formula.SumOf([settings.Total]),
            total is null || settings.Stages is null ? null : Parse(settings.Stages, "-Stage", total),
            total is null || settings.Failure is null ? null : Parse([settings.Failure], "-Failure", total)
        );
        var arrived = (data?.Groups ?? []).FindAll(group => total is not null && !settings.Excludes(group.Label));
        if (total is not null && arrived.Count == 0)
            trouble.Add(new("-Exclude", "It leaves no group to check. Give a narrower pattern."));
        var groups = Each(
            arrived,
            (group, _) =>
                new GroupOutcome(group.Label, StateOf(group.Label), settings.Worse).Try(own =>
                    own with
                    {
                        Data = NewData.Of(group, total!, own.Next),
                    }
                ),
            control.Part(0, 0.05)
        );
        List<NewData> sent = [.. groups.Select(group => group.Data).OfType<NewData>()];
        var judge = new GroupJudge(
            settings,
            questions,
            new(sent, now),
            Math.Max(1, sent.Count * questions.Count),
            mayAdopt: states is not null
        );
        groups = Adjusted(
            Each(
                groups,
                (group, part) => group.Data is null ? group : judge.Test(group, part),
                control.Part(0.05, 0.85)
            )
        );
        groups = Each(
            groups,
            (group, _) => group.Data is null ? group : judge.Conclude(group, isWhole: trouble.Count == 0),
            control.Part(0.9, 0.05)
        );
        var blamed = Each(groups, (group, part) => Blamed(group, questions, part), control.Part(0.95, 0.05));

        var labels = new HashSet<string>(groups.Select(group => group.Label ?? ""), Names.Comparer);
        bool isSure = data is { NotRead.Count: 0 };
        var others = (states ?? [])
            .Where(state => !labels.Contains(state.Label ?? ""))
            .ToLookup(state =>
                isSure && data!.Find(state.Label) is null && settings.NamesExactly(state.Label) ? Fate.Forgotten
                : settings.Excludes(state.Label) ? Fate.Untouched
                : Fate.Absent
            );
        return new(
            [
                .. blamed.Select(each => each.Group),
                .. others[Fate.Absent]
                    .Select(state =>
                        data?.Find(state.Label) is null
                            ? judge.Absent(state, isSure)
                            : new GroupOutcome(state.Label, state, settings.Worse).And(
                                RemarkKind.Unjudged,
                                "Its data lack the total."
                            )
                    ),
            ],
            settings.Strict
        )
        {
            Contributions = [.. blamed.SelectMany(each => each.Contributions)],
            Trouble = trouble,
            Untouched = [.. others[Fate.Untouched]],
            Forgotten = others[Fate.Forgotten].Count(),
            AreHosts = arrived.FirstOrDefault()?.Separate().Exists(sample => sample.Noticed.GroupIsHost) == true,
            Warnings =
            [
                .. data?.Warnings ?? [],
                .. settings
                    .Accept.Where(pattern =>
                        !labels.Concat(byLabel.Keys).Any(label => settings.Matches(pattern, label))
                    )
                    .Select(pattern => $"-Accept {TextFormat.Quote(pattern)} matches no group."),
            ],
        };
    }

    private static List<TResult> Each<T, TResult>(
        List<T> groups,
        Func<T, JobControl, TResult> work,
        JobControl control
    ) => [.. GroupWork.Run(groups, work, control).Select(each => each.Fault is null ? each.Value! : throw each.Fault)];

    private List<GroupOutcome> Adjusted(List<GroupOutcome> groups)
    {
        var adjusted = new Queue<double>(
            Adjustment.Adjust(
                [
                    .. groups
                        .SelectMany(group =>
                            new[] { group.AgainstBaseline?.PValue, group.AgainstStages?.PValue, group.Failures?.PValue }
                        )
                        .OfType<double>(),
                ],
                AdjustmentMethod.Holm
            )
        );
        return groups.ConvertAll(group =>
            group with
            {
                AgainstBaseline = Next(group.AgainstBaseline),
                AgainstStages = Next(group.AgainstStages),
                IsFailing = group.Failures is not null && adjusted.Dequeue() < settings.Options.Alpha,
            }
        );

        ConvolutionTestResult? Next(ConvolutionTestResult? result) =>
            result is null ? null : new(result.Data with { AdjustedPValue = adjusted.Dequeue() });
    }

    /// <summary>Finds each stage's part in a change, during its episode, and names the stage to blame in the finding.</summary>
    private (GroupOutcome Group, List<StageContribution> Contributions) Blamed(
        GroupOutcome group,
        Questions questions,
        JobControl control
    )
    {
        List<StageContribution> contributions = [];
        if (!group.IsWorse || questions.Stages is null)
            return (group, contributions);

        // A baseline that lacks a stage gives no contributions, which costs nothing else.
        var blamed = group.Try(own =>
        {
            var (result, baseline) = (own.AgainstBaseline!.Data, StateOf(own.Label)!.Baseline.Read());
            var ((stages, before), totals) = (During(questions.Stages), During(questions.Total));
            double excess = totals.Left.MeanAbove(totals.Right);
            contributions = new ContributionEstimate(stages, before, mayBeShort: true).Compute(
                own.Label,
                settings.Options.Percents,
                control
            );
            return excess * (int)settings.Worse > 0
                ? own with
                {
                    AgainstBaseline = new(
                        result with
                        {
                            Finding = result.Finding!.And(Blame.Of(Blame.Changes(stages, before), excess)),
                        }
                    ),
                }
                : own;

            Roles During(Formula side)
            {
                var whole = own.Data!.Group.Bind(side)[0];
                var part = result.Finding!.When is { } episode ? whole.During(episode.Covers) ?? whole : whole;
                return Roles.Of(part.In(result.Unit), baseline.Bind(side)[0].AsBaseline().In(result.Unit));
            }
        });
        return (blamed with { Remarks = group.Remarks }, contributions);
    }

    private GroupState? StateOf(string? label) => byLabel.TryGetValue(label ?? "", out var state) ? state : null;

    private Formula? Parse(string[] parts, string parameter, Formula? other = null)
    {
        try
        {
            var formula = GroupSides.Parse(parts, data!.VariableNames, data.Advice);
            Formula.CheckDistinct(other is null ? [formula] : [formula, other]);
            return formula;
        }
        catch (ConvStatException fault)
        {
            trouble.Add(new(parameter, fault.Message));
            return null;
        }
    }

    /// <summary>What becomes of a group that has a baseline and was not judged.</summary>
    private enum Fate
    {
        Absent,
        Untouched,
        Forgotten,
    }
}
