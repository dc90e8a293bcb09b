using System.Text.RegularExpressions;
using ConvStat.Results;
using ConvStat.Verdicts;

namespace ConvStat.Data.Checks;

/// <summary>Everything that one run of a check found, and what it comes to.</summary>
/// <param name="strict">Whether an inconclusive result counts as not tested.</param>
internal sealed class CheckFindings(bool strict)
{
    private const string Stale =
        "Its data end no later than in the last run, so they show nothing new. Check that its logs still arrive.";

    public List<GroupCheck> Groups { get; } = [];

    public List<StageContribution> Contributions { get; } = [];

    /// <summary>What went wrong outside any one group: a file, the input, or the check's own state.</summary>
    public List<UntestedItem> Trouble { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The number of groups that are gone and were accepted.</summary>
    public int Forgotten { get; set; }

    public IEnumerable<ConvolutionTestResult> Results => Groups.SelectMany(group => group.Results);

    public List<UntestedItem> NotTested =>
        [
            .. Trouble,
            .. Groups
                .Where(group => group.Reasons.Count > 0 || group.IsStale)
                .Select(group => new UntestedItem(
                    group.Name,
                    group.Reasons.Count > 0 ? string.Join(" ", group.Reasons.Distinct()) : Stale
                )),
        ];

    public int ExitCode =>
        Results.Any(Fails) ? 1
        : NotTested.Count > 0 || (strict && Results.Any(result => result.Data.Conclusion == Conclusion.Inconclusive))
            ? 2
        : 0;

    public string Summary
    {
        get
        {
            var labels = Groups
                .SelectMany(group =>
                    group
                        .Results.Select(result =>
                            (Standing: Standings.Of(result.Data), Label: Standings.Label(result.Data, areTimes: true))
                        )
                        .Distinct()
                )
                .Where(each => each.Standing is not (Standing.Kept or Standing.TooFew))
                .OrderBy(each => each.Standing)
                .ThenByDescending(each => each.Label == "slower")
                .GroupBy(each => each.Label, (label, same) => (same.Count(), label));
            (int Count, string Words)[] counts =
            [
                .. labels,
                (Groups.Count(group => group.Reasons.Count > 0), "not tested"),
                (Groups.Count(group => group.IsStale && group.Reasons.Count == 0), "with no new data"),
                (Groups.Count(group => group.HasNewBaseline), "with a new baseline"),
                (Forgotten, "forgotten"),
            ];
            string found = string.Join(
                ", ",
                counts.Where(each => each.Count > 0).Select(each => $"{TextFormat.Count(each.Count)} {each.Words}")
            );
            string trouble =
                Trouble.Count == 0
                    ? ""
                    : $"trouble with {TextFormat.List(Trouble.Select(item => item.Name.Split('/', '\\')[^1].Replace("The input", "the input")), 3)}";
            return Regex.Replace(
                $"{TextFormat.Counted(Groups.Count, "host")} checked: {(found.Length + trouble.Length == 0 ? "all clear" : found.Length == 0 || trouble.Length == 0 ? found + trouble : $"{found}; {trouble}")}",
                @"\p{Cc}",
                " "
            );
        }
    }

    public static bool IsSlower(ConvolutionTestResult result) =>
        result.Data.Question == Question.Baseline && Fails(result);

    /// <summary>A tolerance looks both ways, but a group that got faster is no fault.</summary>
    private static bool Fails(ConvolutionTestResult result) =>
        result.Rejected && !(result.Data.Question == Question.Baseline && Standings.Of(result.Data) == Standing.Lower);
}
