using ConvStat.Check.State;
using ConvStat.Findings;
using ConvStat.Numerics;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>Turns what became of each group into its flat row.</summary>
internal static class GroupRows
{
    /// <summary>The worst status first, and within a status the largest change.</summary>
    public static List<ConvolutionCheckGroup> Of(CheckFindings findings, CheckHistory history, long now) =>
        [
            .. findings
                .Groups.Select(group => Row(group, history, now))
                .OrderBy(row => row.State)
                .ThenByDescending(row => row.ExitCode == 0 ? 0 : Math.Abs(row.ChangePercent ?? 0)),
        ];

    private static ConvolutionCheckGroup Row(GroupCheck group, CheckHistory history, long now)
    {
        var status = group.Status;
        var finding = status switch
        {
            GroupStatus.Slower => group.AgainstBaseline!.Data.Finding,
            GroupStatus.MissingTime => group.AgainstStages!.Data.Finding,
            _ => null,
        };
        var (before, after) = finding?.Facts.OfType<TypicalShift>().FirstOrDefault() is { } shift
            ? (Rounded(shift.Other), Rounded(shift.Own))
            : (Rounded(group.Typical?.Before), Rounded(group.Typical?.After));
        var (runs, firstReported) = history.With(
            group.Label,
            new(now, status, ConvolutionCheckGroup.Change(before, after))
        );
        return new(group.Label, status, string.Join(" ", Sentences(group).Distinct()))
        {
            Before = before,
            After = after,
            Unit = group.Typical?.Unit ?? group.AgainstStages?.Unit,
            Since = finding is null ? null : UnixTime.ToDateTime(finding.When?.From ?? group.Data!.Coverage.Start),
            Stage = finding?.Stage,
            Observations = group.Data?.Observations ?? 0,
            FirstReported = status <= GroupStatus.Suspect ? UnixTime.ToDateTime(firstReported) : null,
            History = runs,
            BaselineDates = group.BaselineDates is { } dates ? (dates.Start, dates.End) : null,
            CanBeAccepted = group.CanBeAccepted,
            AlsoMissesTime = status == GroupStatus.Slower && group.AgainstStages?.Rejected == true,
        };

        static double? Rounded(double? value) => value is { } number ? Decimals.ToDigits(number, 4) : null;
    }

    private static IEnumerable<string> Sentences(GroupCheck group) =>
        [
            .. group.Results.Where(result => result.Rejected).Select(result => Wording.Finding(result.Data)),
            .. group.Reasons,
            .. group.Suspicions,
            .. group.Status == GroupStatus.Ok && group.AgainstBaseline is { Rejected: false } result
                ? [Wording.Unseen(result.Data)]
                : (string[])[],
            .. group.Notes,
        ];
}
