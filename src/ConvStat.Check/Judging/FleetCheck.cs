using ConvStat.Check.State;
using ConvStat.Contributions;
using ConvStat.Criteria;
using ConvStat.Data.Datasets;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Testing;

namespace ConvStat.Check.Judging;

/// <summary>One run of a check over all groups. Its tests are adjusted as one family, so its false alarms stay within alpha.</summary>
/// <param name="data">Null where nothing arrived.</param>
/// <param name="baselines">Null where their file is damaged or gone.</param>
internal sealed class FleetCheck(Dataset? data, CheckSettings settings, List<Baseline>? baselines)
{
    private readonly CheckFindings findings = new(settings.Strict);
    private readonly Dictionary<string, Baseline> byLabel = (baselines ?? []).ToDictionary(
        each => each.Group ?? "",
        Names.Comparer
    );

    public CheckFindings Run(JobControl control)
    {
        findings.Trouble.AddRange(data?.NotRead ?? []);
        if (data is null)
            findings.Trouble.Add(
                new(
                    "The input",
                    "No samples arrived. Check that the logs are there, and pipe Import-DiscreteSample to the check."
                )
            );
        var total = data is null ? null : Parse([settings.Total], "-Total");
        var stages = total is null || settings.Stages is null ? null : Parse(settings.Stages, "-Stage", total);
        var groups = (data?.Groups ?? []).FindAll(group => total is not null && !settings.Excludes(group.Label));
        if (total is not null && groups.Count == 0)
            findings.Trouble.Add(new("-Exclude", "It leaves no group to check. Give a narrower pattern."));
        foreach (
            var (group, fresh, fault) in GroupWork.Run(
                groups,
                (group, _) => NewData.Of(group, total!, BaselineOf(group.Label)),
                control.Part(0, 0.05)
            )
        )
        {
            findings.Groups.Add(new(group.Label, settings.Worse) { Data = fresh, Baseline = BaselineOf(group.Label) });
            findings
                .Groups[^1]
                .Reasons.AddRange(fault is null ? [] : [fault.Id == ErrorId.OutOfMemory ? throw fault : fault.Message]);
        }

        var sent = findings.Groups.FindAll(group => group.Data is not null);
        var checker = new GroupChecker(
            settings,
            Math.Max(1, sent.Count * (stages is null ? 1 : 2)),
            total ?? Formula.SumOf([settings.Total]),
            stages,
            new(sent.ConvertAll(group => group.Data!)),
            mayAdopt: baselines is not null
        );
        ForEach(sent, checker.Check, control.Part(0.05, 0.85));
        Adjust(sent);
        ForEach(sent, (group, _) => checker.Conclude(group), control.Part(0.9, 0.05));
        var worse = sent.FindAll(group => stages is not null && group.IsWorse);
        findings.Contributions.AddRange(
            GroupWork
                .Run(worse, (group, part) => Attribute(group, total!, stages!, part), control.Part(0.95, 0.05))
                .SelectMany(each => each.Value ?? [])
        );
        AddAbsent(checker);
        WarnOfUnusedPatterns(nameof(settings.Accept), settings.Accept);
        return findings;
    }

    private static void ForEach(List<GroupCheck> groups, Action<GroupCheck, JobControl> work, JobControl control)
    {
        var outcomes = GroupWork.Run(
            groups,
            (group, part) =>
            {
                work(group, part);
                return group;
            },
            control
        );
        foreach (var (_, _, fault) in outcomes.Where(each => each.Fault is not null))
            throw fault!;
    }

    private static void Adjust(List<GroupCheck> groups)
    {
        var adjusted = new Queue<ConvolutionTestResult>(
            Adjustment.Adjust([.. groups.SelectMany(group => group.Results)], AdjustmentMethod.Holm)
        );
        foreach (var group in groups)
        {
            group.AgainstBaseline = group.AgainstBaseline is null ? null : adjusted.Dequeue();
            group.AgainstStages = group.AgainstStages is null ? null : adjusted.Dequeue();
        }
    }

    /// <summary>Finds each stage's part in a change, during its episode, and names the stage to blame in the finding.</summary>
    /// <remarks>A baseline that lacks a stage gives no contributions, which costs nothing else.</remarks>
    private List<StageContribution> Attribute(GroupCheck group, Formula total, Formula stages, JobControl control)
    {
        var (result, baseline) = (group.AgainstBaseline!.Data, BaselineOf(group.Label)!.Read());
        var (now, before) = During(stages);
        var totals = During(total);
        double excess = MeanDifference.Of(totals.Left, totals.Right);
        if (excess * (int)settings.Worse > 0)
            group.AgainstBaseline = new(
                result with
                {
                    Finding = result.Finding!.And(Blame.Of(Blame.Changes(now, before), excess)),
                }
            );
        return new ContributionEstimate(now, before, mayBeShort: true).Compute(
            group.Label,
            settings.Options.Percents,
            control
        );

        Roles During(Formula side)
        {
            var whole = group.Data!.Group.Bind(side)[0];
            var part = result.Finding?.When is { } episode ? whole.During(episode.Covers) ?? whole : whole;
            return Roles.Of(part.In(result.Unit), baseline.Bind(side)[0].AsBaseline().In(result.Unit));
        }
    }

    private Baseline? BaselineOf(string? label) => byLabel.TryGetValue(label ?? "", out var baseline) ? baseline : null;

    /// <summary>The groups that have a baseline and sent nothing.</summary>
    private void AddAbsent(GroupChecker checker)
    {
        var seen = new HashSet<string>(findings.Groups.Select(group => group.Label ?? ""), Names.Comparer);
        foreach (var baseline in (baselines ?? []).Where(baseline => !seen.Contains(baseline.Group ?? "")))
        {
            // Without any data a wildcard would forget every group, which is never what a failed import should do.
            bool isGone = data?.Find(baseline.Group) is null;
            if (isGone && (data is null ? settings.NamesExactly(baseline.Group) : settings.Accepts(baseline.Group)))
            {
                findings.Forgotten++;
                continue;
            }

            if (settings.Excludes(baseline.Group))
            {
                findings.Untouched.Add(baseline);
                continue;
            }

            findings.Groups.Add(new(baseline.Group, settings.Worse) { Baseline = baseline });
            if (isGone)
                checker.CheckAbsent(findings.Groups[^1]);
            else
                findings.Groups[^1].Reasons.Add("Its data lack the total.");
        }
    }

    private void WarnOfUnusedPatterns(string parameter, IReadOnlyList<string> patterns)
    {
        string[] labels = [.. (data?.Groups ?? []).Select(group => group.Label ?? ""), .. byLabel.Keys];
        findings.Warnings.AddRange(
            patterns
                .Where(pattern => !labels.Any(label => settings.Matches(pattern, label)))
                .Select(pattern => $"-{parameter} {TextFormat.Quote(pattern)} matches no group.")
        );
    }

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
            findings.Trouble.Add(new(parameter, fault.Message));
            return null;
        }
    }
}
