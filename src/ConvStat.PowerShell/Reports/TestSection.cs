using ConvStat.Results;

namespace ConvStat.PowerShell.Reports;

/// <summary>Test results: a summary, then each verdict and the evidence for it.</summary>
internal static class TestSection
{
    /// <summary>In a longer report, only this many results are unfolded.</summary>
    private const int MostOpen = 12;

    public static void Write(Html html, List<ConvolutionTestResult> results, JobControl control)
    {
        if (results.Count == 0)
            return;
        results =
        [
            .. results
                .OrderBy(Urgency)
                .ThenBy(result => result.AdjustedPValue)
                .ThenBy(result => result.PValue)
                .ThenByDescending(result => result.Gap),
        ];
        html.Add($"<section id=\"tests\">");
        TestSummary.Write(html, results);
        html.Add($"<h2>Each result</h2>");
        if (results.Count > Report.MostCharts)
            html.Add(
                $"<p class=\"note\">The first {Report.MostCharts} have charts. To chart others, report them on their own.</p>"
            );
        for (int i = 0; i < results.Count; i++)
        {
            control.Check((double)i / results.Count);
            Detail(html, results[i], i, open: i < MostOpen && (results[i].Rejected || results.Count <= MostOpen));
        }
        html.Add($"</section>");
    }

    private static int Urgency(ConvolutionTestResult result) =>
        result.Data.Conclusion switch
        {
            Conclusion.Different => 0,
            Conclusion.TooFewData => 1,
            Conclusion.Inconclusive => 2,
            _ => 3,
        };

    private static void Detail(Html html, ConvolutionTestResult result, int index, bool open)
    {
        html.Add(
            $"<details class=\"result\"{new Markup(open ? " open" : "")}><summary><h3>{TestSummary.Heading(result)}</h3> {TestSummary.Badge(result)}</summary>"
        );
        html.Add($"<p id=\"test-{index}\">{result.Verdict}</p>");
        foreach (string warning in result.Warnings)
            html.Add($"<p class=\"warning\"><strong>Warning:</strong> {warning}</p>");
        html.Add($"<div class=\"panels\">");
        if (index < Report.MostCharts)
            TestCharts.Write(html, result);
        if (TestCharts.IsWide(result) && result.Percentiles is { Count: > 0 })
            Percentiles(html, result);
        else
            ClearestCells(html, result);

        string sizes = TextFormat.List(
            result.Variables.Zip(result.SampleSizes, (name, size) => $"{name} {TextFormat.Count(size)}")
        );
        string unused =
            (result.Missing > 0 ? $" Missing: {TextFormat.Count(result.Missing)}." : "")
            + (result.Discarded > 0 ? $" Discarded: {TextFormat.Count(result.Discarded)}." : "");
        string blocks = result.DesignEffect is { } effect
            ? $" Design effect {TextFormat.Number(effect, 3)}, from {TextFormat.Of(result.Blocks)} blocks."
            : "";
        string statistic = double.IsInfinity(result.Statistic) ? "infinite" : TextFormat.Number(result.Statistic);
        html.Add(
            $"</div><p class=\"note\">{result.Test} test, {result.Method} method, alpha {result.Alpha}: statistic {statistic} on {TextFormat.Number(result.DegreesOfFreedom, 3)} degrees of freedom. Observations: {sizes}.{unused}{blocks}</p></details>"
        );
    }

    private static void Percentiles(Html html, ConvolutionTestResult result)
    {
        var (left, right) = result.Data.SideNames;
        html.Add($"<div><h4>Percentiles, with {TextFormat.Percent(1 - result.Alpha)} intervals</h4>");
        html.Table(
            ["Percentile", left + "#", right + "#"],
            result.Percentiles!.Select(each =>
                new object?[]
                {
                    $"{TextFormat.Of(each.Percent)}th",
                    Estimate(each.Left, each.LeftLower, each.LeftUpper),
                    Estimate(each.Right, each.RightLower, each.RightUpper),
                }
            )
        );
        html.Add($"</div>");

        static Markup Estimate(decimal value, decimal? lower, decimal? upper) =>
            TestSummary.WithInterval(
                TextFormat.Of(value),
                lower == upper ? (lower is null ? "unbounded" : null)
                    : lower is null ? $"up to {TextFormat.Of(upper)}"
                    : upper is null ? $"{TextFormat.Of(lower)} or more"
                    : $"{TextFormat.Of(lower)} to {TextFormat.Of(upper)}"
            );
    }

    private static void ClearestCells(Html html, ConvolutionTestResult result)
    {
        var (left, right) = result.Data.SideNames;
        var differing = result
            .Cells.Where(cell => Math.Abs(cell.Left - cell.Right) > 1e-12)
            .OrderByDescending(cell => Math.Abs(cell.Residual))
            .ThenBy(cell => cell.Right)
            .Take(5)
            .ToList();
        if (differing.Count == 0)
            return;
        html.Add($"<div><h4>Where they differ most</h4>");
        html.Table(
            ["Sum", left + "#", right + "#", "In standard errors#"],
            differing.Select(cell =>
                new object?[]
                {
                    cell.Label,
                    TextFormat.Percent(cell.Left),
                    TextFormat.Percent(cell.Right),
                    double.IsInfinity(cell.Residual)
                        ? (cell.Right == 0 ? "ruled out" : "unbounded")
                        : TextFormat.Of(Math.Round(cell.Residual, 1) + 0.0),
                }
            )
        );
        html.Add($"</div>");
    }
}
