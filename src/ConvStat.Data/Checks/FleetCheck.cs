using ConvStat.Contributions;
using ConvStat.Data.Datasets;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Results;
using ConvStat.Testing;

namespace ConvStat.Data.Checks;

/// <summary>One run of a check over all groups. Its tests are adjusted as one family, so its false alarms stay within alpha.</summary>
internal static class FleetCheck
{
    /// <param name="data">Null where nothing arrived.</param>
    /// <param name="baselines">Null where their file is damaged.</param>
    /// <param name="matches">Whether a pattern of -Accept matches a label.</param>
    public static CheckFindings Run(
        Dataset? data,
        CheckSettings settings,
        List<Baseline>? baselines,
        Func<string, string, bool> matches,
        JobControl control
    )
    {
        var findings = new CheckFindings(settings.Strict);
        var groups = data?.Groups ?? [];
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
        var byLabel = baselines?.ToDictionary(baseline => baseline.Group ?? "", Names.Comparer);

        if (total is not null)
        {
            settings = settings.WithAllowance(data!, stages);
            var lengths = GroupWork
                .Run(groups, (group, _) => Coverage.Of(group.Bind(total)[0]), control.Part(0, 0.05))
                .Select(each => each.Value?.Length)
                .OfType<long>();
            var checker = new GroupChecker(settings, total, stages, byLabel, Coverage.OfMostOthers(lengths));
            findings.Groups.AddRange(
                GroupWork
                    .Run(
                        groups,
                        (group, part) => checker.Check(group, IsAccepted(group.Label), part),
                        control.Part(0.05, 0.9)
                    )
                    .Select(each => each.Value ?? throw each.Fault!)
            );
            Adjust(findings.Groups);
            var slower = findings.Groups.FindAll(group =>
                stages is not null && group.Results.Exists(CheckFindings.IsSlower)
            );
            findings.Contributions.AddRange(
                GroupWork.Run(slower, Contributions, control.Part(0.95, 0.05)).SelectMany(each => each.Value ?? [])
            );
        }

        // Without any data a wildcard would forget every group, which is never what a failed import should do.
        var seen = new HashSet<string>(findings.Groups.Select(group => group.Label ?? ""), Names.Comparer);
        foreach (var baseline in (baselines ?? []).Where(baseline => !seen.Contains(baseline.Group ?? "")))
        {
            bool isGone = data?.Find(baseline.Group) is null;
            if (
                isGone
                && (
                    data is null
                        ? settings.Accept.Any(pattern =>
                            matches(pattern, baseline.Group ?? "") && !matches(pattern, baseline.Group + "?")
                        )
                        : IsAccepted(baseline.Group)
                )
            )
            {
                findings.Forgotten++;
                continue;
            }
            findings.Groups.Add(new(baseline.Group) { Baseline = baseline, AwaitsAcceptance = isGone });
            findings
                .Groups[^1]
                .Reasons.Add(
                    isGone
                        ? $"It has sent no data since {TextFormat.Time(UnixTime.ToDateTime(baseline.SeenUntil))} UTC. Find out why, or accept that it is gone."
                        : "Its data lack the total."
                );
        }
        string[] labels =
        [
            .. groups.Select(group => group.Label ?? ""),
            .. (baselines ?? []).Select(baseline => baseline.Group ?? ""),
        ];
        findings.Warnings.AddRange(
            settings
                .Accept.Where(pattern => !labels.Any(label => matches(pattern, label)))
                .Select(pattern => $"-Accept {TextFormat.Quote(pattern)} matches no group.")
        );
        return findings;

        bool IsAccepted(string? label) => settings.Accept.Any(pattern => matches(pattern, label ?? ""));

        // A baseline that lacks a stage gives no contributions, which costs nothing else.
        List<StageContribution> Contributions(GroupCheck group, JobControl part) =>
            new ContributionEstimate(
                data!.Find(group.Label)!.Bind(stages!)[0],
                group.Baseline!.Read().Bind(stages!)[0].AsBaseline(),
                capsOutliers: true
            ).Compute(group.Label, TestOptions.UsualPercents, part);

        Formula? Parse(string[] parts, string parameter, Formula? other = null)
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

    private static void Adjust(List<GroupCheck> groups)
    {
        var adjusted = new Queue<ConvolutionTestResult>(
            Adjustment.Adjust([.. groups.SelectMany(group => group.Results)], AdjustmentMethod.Holm)
        );
        foreach (var group in groups)
        {
            for (int i = 0; i < group.Results.Count; i++)
                group.Results[i] = adjusted.Dequeue();
            group.Reasons.AddRange(
                group
                    .Results.Where(result => result.Data.Conclusion == Conclusion.TooFewData)
                    .Select(result => result.Verdict)
            );
        }
    }
}
