using ConvStat.Results;

namespace ConvStat.Reports;

/// <summary>Test results: a summary, then each verdict and the evidence for it.</summary>
internal static class TestSection
{
    /// <summary>In a longer report, only this many results are unfolded.</summary>
    private const int MostOpen = 12;

    /// <returns>The contributions that were shown beside a result.</returns>
    public static HashSet<StageContribution> Write(
        Html html,
        List<ConvolutionTestResult> results,
        List<StageContribution> contributions,
        ReportOptions options,
        JobControl control
    )
    {
        HashSet<StageContribution> shown = [];
        if (results.Count == 0)
            return shown;
        var (rows, byGroup) = (
            new ReportRows(results),
            contributions.Where(each => each.HasBaseline).ToLookup(each => each.Group)
        );
        html.Add($"<section id=\"tests\">");
        new TestSummary(html, rows, byGroup, options).Write(results);
        html.Add($"<h2>Each result</h2>");
        if (results.Count > Report.MostCharts)
            html.Add(
                $"<p class=\"note\">The first {Report.MostCharts} have charts. To chart others, report them on their own.</p>"
            );
        for (int i = 0, drawn = 0; i < rows.All.Count; i++)
        {
            control.Check((double)i / rows.All.Count);
            var row = rows.All[i];
            bool open = i < MostOpen && (row.Worst.Rejected || results.Count <= MostOpen);
            html.Add(
                $"<details class=\"result\"{new Markup(open ? " open" : "")}><summary><h3>{row.Name}</h3> {TestSummary.Badge(row.Worst, options)}</summary><div id=\"test-{i}\"></div>"
            );
            foreach (var result in row.Results)
            {
                if (rows.AreGroups)
                    html.Add($"<h4>{rows.Title(result)}</h4>");

                List<StageContribution> own =
                    result.Data.Question == Question.Baseline ? [.. byGroup[result.Group].Where(shown.Add)] : [];
                WriteResult(html, result, own, options, hasCharts: drawn++ < Report.MostCharts);
            }
            html.Add($"</details>");
        }
        html.Add($"</section>");
        return shown;
    }

    /// <summary>A result's verdict and warnings. One that differs, or has charts, also gets its evidence.</summary>
    public static void WriteResult(
        Html html,
        ConvolutionTestResult result,
        List<StageContribution> contributions,
        ReportOptions options,
        bool hasCharts
    )
    {
        html.Add($"<p>{result.Verdict}</p>");
        foreach (string warning in result.Warnings)
            html.Add($"<p class=\"warning\"><strong>Warning:</strong> {warning}</p>");
        if (hasCharts || result.Rejected || contributions.Count > 0)
            Evidence(html, result, contributions, options.For(result), hasCharts);
    }

    private static void Evidence(
        Html html,
        ConvolutionTestResult result,
        List<StageContribution> contributions,
        ReportOptions options,
        bool hasCharts
    )
    {
        if (contributions.Count > 0)
            ContributionSection.Bars(html, contributions, options, result);
        html.Add($"<div class=\"panels\">");
        if (hasCharts)
            TestCharts.Write(html, result, options);
        if (hasCharts && result.Clusters is { } clusters)
            ClusterChart.Write(html, result, clusters, options);
        if (TestCharts.IsWide(result) && result.Percentiles is { Count: > 0 })
            Percentiles(html, result, options);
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
        string gap =
            result is not { Gap: { } size, GapUpper: { } most } ? ""
            : result.Data.HasRanges
                ? " The values are known only as ranges. The curves put each in the middle of its bucket, and the percentiles' intervals hold wherever they lie."
            : $" The samples show a gap of {TextFormat.Percent(size)} between the sides' shares, and the true one is at most {TextFormat.Percent(most)}, with {TextFormat.Percent(1 - result.Alpha)} confidence.";
        string statistic = double.IsInfinity(result.Statistic) ? "infinite" : TextFormat.Number(result.Statistic);
        string decided =
            result.Data.PValueIsOfStatistic
                ? $": statistic {statistic} on {TextFormat.Number(result.DegreesOfFreedom, 3)} degrees of freedom"
            : result.DecidedBy is null ? ""
            : $", decided by the criterion {result.DecidedBy}";
        html.Add(
            $"</div><p class=\"note\">{result.Test} test, {result.Method} method, alpha {result.Alpha}{decided}. {(result.Estimates is null ? "" : $"Fitted: {result.Estimates}. ")}Observations: {sizes}.{unused}{blocks}{gap}</p>"
        );
    }

    private static void Percentiles(Html html, ConvolutionTestResult result, ReportOptions options)
    {
        var (left, right) = result.Data.SideNames;
        html.Add($"<div><h4>Percentiles, with {TextFormat.Percent(1 - result.Alpha)} intervals</h4>");
        html.Table(
            ["Percentile", left + "#", right + "#"],
            result.Percentiles!.Select(each =>
                new object?[]
                {
                    TextFormat.Ordinal(each.Percent),
                    Estimate(each.Left, each.LeftLower, each.LeftUpper),
                    Estimate(each.Right, each.RightLower, each.RightUpper),
                }
            )
        );
        html.Add($"</div>");

        Markup Estimate(decimal value, decimal? lower, decimal? upper) =>
            TestSummary.WithInterval(
                options.With(TextFormat.Of(value)),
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
            ["Sum", left + "#", right + "#", "Difference, in standard errors#"],
            differing.Select(cell =>
                new object?[]
                {
                    cell.Label,
                    TextFormat.Percent(cell.Left),
                    TextFormat.Percent(cell.Right),
                    double.IsInfinity(cell.Residual)
                        ? (cell.Right == 0 ? "ruled out" : "unbounded")
                        : TextFormat.Of(Math.Round(result.Data.Sign * cell.Residual, 1) + 0.0),
                }
            )
        );
        html.Add($"</div>");
    }
}
