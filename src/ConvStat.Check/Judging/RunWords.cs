using System.Text.RegularExpressions;
using ConvStat.Check.State;
using ConvStat.Findings;
using ConvStat.Numerics;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>A run's outcome in words: its summary, and a flat row for each group.</summary>
internal static class RunWords
{
    public static string Summary(RunOutcome run)
    {
        var counts = run
            .Groups.SelectMany(group => Labels(group, run.Strict))
            .GroupBy(
                each => each.Words,
                (words, same) => (Order: same.Min(each => each.Order), Count: same.Count(), Words: words)
            )
            .Append((Order: int.MaxValue, Count: run.Forgotten, Words: "forgotten"))
            .Where(each => each.Count > 0)
            .OrderBy(each => each.Order);
        string[] parts =
        [
            string.Join(", ", counts.Select(each => $"{TextFormat.Count(each.Count)} {each.Words}")),
            run.Trouble.Count == 0
                ? ""
                : $"trouble with {TextFormat.List(run.Trouble.Select(item => item.Name.Split('/', '\\')[^1].Replace("The ", "the ")), 3)}",
        ];
        string found = string.Join("; ", parts.Where(part => part.Length > 0).DefaultIfEmpty("all clear"));
        return Regex.Replace(
            $"{TextFormat.Counted(run.Groups.Count + run.Forgotten, run.AreHosts ? "host" : "group")} checked: {found}",
            @"\p{Cc}",
            " "
        );
    }

    /// <summary>The warnings of a run. One that several groups share is given once.</summary>
    public static IEnumerable<string> Warnings(RunOutcome run) =>
        run.Warnings.Concat(
            from each in run.Groups
            from warning in each
                .Remarks.Where(remark => remark.Kind >= RemarkKind.Caution)
                .Select(remark => remark.Text)
                .Concat(each.Results.SelectMany(result => result.Warnings))
            group each.Label by warning into same
            let names = TextFormat.List(same.OfType<string>().Distinct(), 3)
            select names.Length == 0 ? same.Key : $"{names}: {same.Key}"
        );

    /// <summary>The worst status first, and within a status the largest change. Each group's run joins the history.</summary>
    public static List<ConvolutionCheckGroup> Rows(RunOutcome run, CheckHistory history, long now) =>
        [
            .. run
                .Groups.Select(group => Row(group, history, now))
                .OrderBy(row => row.State)
                .ThenByDescending(row => row.ExitCode == 0 ? 0 : Math.Abs(row.ChangePercent ?? 0)),
        ];

    /// <summary>What a group counts as in the summary. One that is slower may also have missing time.</summary>
    private static IEnumerable<(int Order, string Words)> Labels(GroupOutcome group, bool strict)
    {
        var status = group.Status;
        if (group.IsFailing)
            yield return (-1, "failing");
        if (group.IsWorse)
            yield return (0, Label(group.AgainstBaseline!));
        if (group.AgainstStages is { Rejected: true } stages)
            yield return (1, Label(stages));
        if (group.Remarks.Count(remark => remark.IsUntested) is > 0 and var reasons)
            yield return group.Data?.IsStale == true && reasons == 1 ? (3, "with no new data") : (2, "not tested");
        if (status == GroupStatus.Suspect)
            yield return (4, "suspect");
        if (status == GroupStatus.Ok && group.AgainstBaseline is { Finding: not null } better)
            yield return (5, Label(better));
        if (status >= GroupStatus.Learning && strict && group.IsInconclusive)
            yield return (6, "inconclusive");
        if (group.Change >= BaselineChange.New || status == GroupStatus.Learning)
            yield return group.Change >= BaselineChange.New ? (7, "with a new baseline") : (8, "still learning");

        static string Label(ConvolutionTestResult result) => Standings.Label(result.Data, result.Data.AreTimes);
    }

    private static ConvolutionCheckGroup Row(GroupOutcome group, CheckHistory history, long now)
    {
        var status = group.Status;
        var finding =
            group.IsWorse ? group.AgainstBaseline!.Data.Finding
            : group.AgainstStages is { Rejected: true } stages ? stages.Data.Finding
            : null;
        var (before, after) = finding?.Facts.OfType<TypicalShift>().FirstOrDefault() is { } shift
            ? (Rounded(shift.Other), Rounded(shift.Own))
            : (Rounded(group.Typical?.Before), Rounded(group.Typical?.After));
        var (runs, firstReported) = history.With(group.Label, new(now, status, ChangePoint.Percent(before, after)));
        var when = group.IsFailing ? group.Failures!.Finding!.When : finding?.When;
        (long From, long To)? marked =
            status <= GroupStatus.MissingTime
                ? (when?.From ?? group.Data!.Coverage.Start, when?.To ?? group.Data!.Coverage.End)
                : null;
        var scan = group.IsFailing ? group.Failures!.Scan : group.AgainstBaseline?.Data.Scan;
        return new(group.Label, status, string.Join(" ", Sentences(group).Distinct()))
        {
            Before = before,
            After = after,
            Unit = group.Typical?.Unit ?? group.AgainstStages?.Unit,
            Since = marked is var (since, _) ? UnixTime.ToDateTime(since) : null,
            Stage = finding?.Stage,
            Observations = group.Data?.Observations ?? 0,
            FirstReported = status <= GroupStatus.Suspect ? UnixTime.ToDateTime(firstReported) : null,
            History = runs,
            Scan = scan,
            Marked = marked,
            BaselineDates = group.BaselineDates is { } dates ? (dates.Start, dates.End) : null,
            CanBeAccepted = group.CanBeAccepted,
            AlsoMissesTime = status == GroupStatus.Slower && group.AgainstStages?.Rejected == true,
        };

        static double? Rounded(double? value) => value is { } number ? Decimals.ToDigits(number, 4) : null;
    }

    private static IEnumerable<string> Sentences(GroupOutcome group) =>
        new[] { group.IsFailing ? Failing(group.Failures!) : null }
            .Concat(group.Results.Where(result => result.Rejected).Select(result => Wording.Finding(result.Data)))
            .Concat(
                group
                    .Remarks.Where(remark => remark.Kind < RemarkKind.Note)
                    .OrderBy(remark => remark.Kind)
                    .Select(remark => remark.Text)
            )
            .Append(
                group is { Status: GroupStatus.Ok, AgainstBaseline: { Rejected: false } result }
                    ? Wording.Unseen(result.Data)
                    : null
            )
            .Append(
                group is { Status: GroupStatus.Ok, Failures: { } failures }
                    ? $"{TextFormat.Percent(failures.Share)} of its requests failed, against {TextFormat.Percent(failures.Usual)} in the baseline."
                    : null
            )
            .Append(
                group is { IsWorse: false, AgainstBaseline.Data: { Scan.Incident: { } incident } data }
                    ? new FindingWords(data).Caveat(incident)
                    : null
            )
            .Concat(
                group
                    .Remarks.Where(remark => remark.Kind is RemarkKind.Note or RemarkKind.Caution)
                    .Select(remark => remark.Text)
            )
            .OfType<string>();

    private static string Failing(FailureTest test) =>
        TextFormat.Capital(
            $"{(test.Finding!.When is { } when ? $"{ExtentWords.Of(when)}, " : "")}{test.Finding switch
        {
            TypicalShift { When: not null } shift => $"{TextFormat.Percent(shift.Own)} of its requests",
            Surge { When: not null } surge => $"many requests failed. Over the whole period, {TextFormat.Count(surge.Own.Count)} of {TextFormat.Count(surge.Own.Size)}",
            _ => $"{TextFormat.Percent(test.Share)} of its requests",
        }} failed, against {TextFormat.Percent(test.Usual)} in the baseline."
        );
}
