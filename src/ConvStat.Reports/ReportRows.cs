using ConvStat.Results;
using ConvStat.Verdicts;

namespace ConvStat.Reports;

/// <summary>One line of a report: a group with all its results, or a result that stands alone.</summary>
/// <param name="Results">The most harmful first.</param>
internal sealed record ReportRow(string Name, List<ConvolutionTestResult> Results)
{
    public ConvolutionTestResult Worst => Results[0];
}

/// <summary>Test results in rows, the largest harm first.</summary>
internal sealed class ReportRows
{
    /// <summary>More questions than this would not fit beside each other.</summary>
    private const int MostColumns = 3;

    public ReportRows(List<ConvolutionTestResult> results)
    {
        bool oneMethod = results.TrueForAll(result => result.Method == results[0].Method);
        var questions = results.GroupBy(result => (QuestionOf(result), result.Method)).ToList();
        AreGroups =
            results.TrueForAll(result => result.Group is not null)
            && questions.TrueForAll(same => same.Select(result => result.Group).Distinct().Count() == same.Count());
        Columns =
            AreGroups && questions.Count <= MostColumns
                ? [.. questions.Select(same => same.First()).OrderBy(result => result.Data.Question)]
                : [];
        var ranked = results
            .OrderBy(result => Standings.Of(result.Data))
            .ThenByDescending(Harm)
            .ThenBy(result => result.PValue)
            .ToList();
        All = AreGroups
            ? [.. ranked.GroupBy(result => result.Group!, (name, same) => new ReportRow(name, [.. same]))]
            : ranked.ConvertAll(result => new ReportRow(
                Heading(result) + (oneMethod ? "" : $" ({result.Method})"),
                [result]
            ));
        Title = result =>
            (result.Data.Question, result.Data.Sign) switch
            {
                (Question.Baseline, _) when result.Data.RightSide == $"baseline {result.Data.LeftSide}" =>
                    $"{result.Data.LeftSide} against its baseline",
                (_, 1) => $"{result.Data.SideNames.Left} against {result.Data.SideNames.Right}",
                _ => $"{result.Data.RightSide} against {result.Data.LeftSide}",
            } + (oneMethod ? "" : $" ({result.Method})");
    }

    public List<ReportRow> All { get; }

    /// <summary>Whether each row is a group.</summary>
    public bool AreGroups { get; }

    /// <summary>A result of each question, where each has a column. Otherwise a row shows its most harmful result.</summary>
    public List<ConvolutionTestResult> Columns { get; }

    /// <summary>A result's question, with its subject first.</summary>
    public Func<ConvolutionTestResult, string> Title { get; }

    /// <summary>The hypothesis, without the estimates that each group has for itself.</summary>
    public static string QuestionOf(ConvolutionTestResult result) =>
        result.Estimates is { } fitted ? $"{result.Data.LeftSide} ~ {fitted.Family}" : result.Hypothesis;

    private static string Heading(ConvolutionTestResult result) =>
        result.Group is null ? result.Hypothesis : $"{result.Group}: {result.Hypothesis}";

    /// <summary>Where nothing differs there is none, and the rows keep to their p-values.</summary>
    private static double Harm(ConvolutionTestResult result) =>
        Standings.Of(result.Data) <= Standing.Lower ? Math.Abs(result.Data.Excess) : 0;
}
