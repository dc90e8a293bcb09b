using System.Text.RegularExpressions;
using ConvStat.Check.State;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>Everything that one run of a check found, and what it comes to.</summary>
/// <param name="strict">Whether an inconclusive result counts as not tested.</param>
internal sealed class CheckFindings(bool strict)
{
    public List<GroupCheck> Groups { get; } = [];

    public List<StageContribution> Contributions { get; } = [];

    /// <summary>What went wrong outside any one group: a file, the input, or the check's own state.</summary>
    public List<UntestedItem> Trouble { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The baselines of the groups that this run leaves out.</summary>
    public List<Baseline> Untouched { get; } = [];

    /// <summary>The number of groups that are gone and were accepted.</summary>
    public int Forgotten { get; set; }

    /// <summary>The baselines for the next run.</summary>
    public List<Baseline> Baselines => [.. Groups.Select(group => group.Baseline).OfType<Baseline>(), .. Untouched];

    public IEnumerable<ConvolutionTestResult> Results => Groups.SelectMany(group => group.Results);

    public List<UntestedItem> NotTested =>
        [
            .. Trouble,
            .. Groups
                .Where(group => group.Reasons.Count > 0)
                .Select(group => new UntestedItem(group.Name, string.Join(" ", group.Reasons.Distinct()))),
        ];

    public int ExitCode =>
        Groups.Exists(group => group.Status <= GroupStatus.MissingTime) ? 1
        : Trouble.Count > 0
        || Groups.Exists(group => group.Status <= GroupStatus.Suspect || (strict && group.IsInconclusive))
            ? 2
        : 0;

    public string Summary
    {
        get
        {
            var counts = Groups
                .SelectMany(Labels)
                .GroupBy(
                    each => each.Words,
                    (words, same) => (Order: same.Min(each => each.Order), Count: same.Count(), Words: words)
                )
                .Append((Order: int.MaxValue, Count: Forgotten, Words: "forgotten"))
                .Where(each => each.Count > 0)
                .OrderBy(each => each.Order);
            string[] parts =
            [
                string.Join(", ", counts.Select(each => $"{TextFormat.Count(each.Count)} {each.Words}")),
                Trouble.Count == 0
                    ? ""
                    : $"trouble with {TextFormat.List(Trouble.Select(item => item.Name.Split('/', '\\')[^1].Replace("The ", "the ")), 3)}",
            ];
            string found = string.Join("; ", parts.Where(part => part.Length > 0).DefaultIfEmpty("all clear"));
            return Regex.Replace(
                $"{TextFormat.Counted(Groups.Count + Forgotten, "host")} checked: {found}",
                @"\p{Cc}",
                " "
            );
        }
    }

    /// <summary>What a group counts as in the summary. One that is slower may also have missing time.</summary>
    private IEnumerable<(int Order, string Words)> Labels(GroupCheck group)
    {
        var status = group.Status;
        if (group.IsWorse)
            yield return (0, Label(group.AgainstBaseline!));
        if (group.AgainstStages is { Rejected: true } stages)
            yield return (1, Label(stages));
        if (group.Reasons.Count > 0)
            yield return group is { IsStale: true, Reasons.Count: 1 } ? (3, "with no new data") : (2, "not tested");
        if (status == GroupStatus.Suspect)
            yield return (4, "suspect");
        if (status == GroupStatus.Ok && group.AgainstBaseline is { Finding: not null } better)
            yield return (5, Label(better));
        if (status >= GroupStatus.Learning && strict && group.IsInconclusive)
            yield return (6, "inconclusive");
        if (group.HasNewBaseline || status == GroupStatus.Learning)
            yield return group.HasNewBaseline ? (7, "with a new baseline") : (8, "still learning");

        static string Label(ConvolutionTestResult result) => Standings.Label(result.Data, result.Data.AreTimes);
    }
}
