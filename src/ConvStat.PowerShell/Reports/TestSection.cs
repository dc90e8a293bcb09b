using ConvStat.Results;

namespace ConvStat.PowerShell.Reports;

/// <summary>Test results: a summary with the rejections first, then each verdict and the evidence for it.</summary>
internal static class TestSection
{
    /// <summary>In a longer report, only this many results are unfolded.</summary>
    private const int MostOpen = 12;

    /// <summary>More cells than this are drawn as lines, since bars would be too thin.</summary>
    private const int MostBars = 70;

    private static readonly SeriesStyle LeftStyle = new(0);
    private static readonly SeriesStyle RightStyle = new(1);

    public static void Write(Html html, List<ConvolutionTestResult> results, JobControl control)
    {
        if (results.Count == 0)
            return;
        results =
        [
            .. results
                .OrderByDescending(result => result.Rejected)
                .ThenBy(result => result.AdjustedPValue)
                .ThenBy(result => result.PValue),
        ];
        int rejected = results.Count(result => result.Rejected);
        string lead =
            results.Count == 1
                ? (rejected == 1 ? "The test shows a difference." : "The test shows no evidence of a difference.")
                : $"{(rejected == 0 ? "None" : TextFormat.Count(rejected))} of {TextFormat.Count(results.Count)} tests {(rejected <= 1 ? "shows" : "show")} a difference.";
        html.Add($"<section id=\"tests\"><h2>Summary</h2><p class=\"lead\">{lead}</p>");
        Summary(html, results);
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

    private static void Summary(Html html, List<ConvolutionTestResult> results)
    {
        bool grouped = results.Exists(result => result.Group is not null);
        bool oneHypothesis = results.TrueForAll(result => result.Hypothesis == results[0].Hypothesis);
        bool oneMethod = results.TrueForAll(result => result.Method == results[0].Method);
        if (oneHypothesis && grouped)
            html.Add(
                $"<p>Hypothesis: <strong>{results[0].Hypothesis}</strong>, where ~ means “has the same distribution as”.</p>"
            );
        html.Table(
            [
                grouped && oneHypothesis ? "Group" : "Hypothesis",
                "Verdict",
                grouped ? "Adjusted p#" : "p#",
                "Distance#",
                "Mean difference#",
            ],
            results.Select(
                (result, i) =>
                    new object?[]
                    {
                        Markup.Of(
                            $"<a href=\"#test-{i}\">{(oneHypothesis ? result.Group ?? result.Hypothesis : Heading(result))}</a>{(oneMethod ? "" : $" ({result.Method})")}"
                        ),
                        Badge(result),
                        result.AdjustedPValue < 1e-300 ? "< 1e-300" : TextFormat.Number(result.AdjustedPValue, 2),
                        TextFormat.Percent(result.Distance),
                        TextFormat.Number(Math.Round(result.MeanDifference, 12), 3),
                    }
            )
        );
        html.Add(
            $"<p class=\"note\">A small p means that chance alone would seldom give a gap this large. Distance is the share of observations that would have to move for the two sides to match. The mean difference is left less right.</p>"
        );
    }

    private static void Detail(Html html, ConvolutionTestResult result, int index, bool open)
    {
        var (left, right) = Verdicts.SideNames(result);
        html.Add(
            $"<details class=\"result\"{new Markup(open ? " open" : "")}><summary><h3>{Heading(result)}</h3> {Badge(result)}</summary>"
        );
        html.Add($"<p id=\"test-{index}\">{result.Verdict}</p>");
        foreach (string warning in result.Warnings)
            html.Add($"<p class=\"warning\"><strong>Warning:</strong> {warning}</p>");
        html.Add($"<div class=\"panels\">");
        if (index < Report.MostCharts)
            html.Figure(
                Distributions(result),
                "The two distributions, with 95% error bars.",
                [(left, LeftStyle.BarKey), (right, RightStyle.BarKey)]
            );
        var differing = Verdicts.ByDifference(result).Take(5).ToList();
        if (differing.Count > 0)
        {
            html.Add($"<div><h4>Where they differ most</h4>");
            html.Table(
                ["Sum", left + "#", right + "#", "Gap in standard errors#"],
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
        string sizes = TextFormat.List(
            result.Variables.Zip(result.SampleSizes, (name, size) => $"{name} {TextFormat.Count(size)}")
        );
        string unused =
            (result.Missing > 0 ? $" Missing: {TextFormat.Count(result.Missing)}." : "")
            + (result.Discarded > 0 ? $" Discarded: {TextFormat.Count(result.Discarded)}." : "");
        string statistic = double.IsInfinity(result.Statistic) ? "infinite" : TextFormat.Number(result.Statistic);
        html.Add(
            $"</div><p class=\"note\">{result.Test} test, {result.Method} method, alpha {result.Alpha}: statistic {statistic} on {TextFormat.Number(result.DegreesOfFreedom, 3)} degrees of freedom. Observations: {sizes}.{unused}</p></details>"
        );
    }

    private static string Heading(ConvolutionTestResult result) =>
        result.Group is null ? result.Hypothesis : $"{result.Group}: {result.Hypothesis}";

    private static Markup Badge(ConvolutionTestResult result) =>
        Markup.Of($"<span class=\"{(result.Rejected ? "rejected" : "kept")}\">{Verdicts.Headline(result)}</span>");

    private static Chart Distributions(ConvolutionTestResult result)
    {
        var cells = result.Cells;
        var sides = new[]
        {
            (
                SeriesStyle: LeftStyle,
                Shift: -0.2,
                Points: cells.Select((cell, i) => Point(i, cell.Left, cell.LeftStandardError)).ToList()
            ),
            (
                SeriesStyle: RightStyle,
                Shift: 0.2,
                Points: cells.Select((cell, i) => Point(i, cell.Right, cell.RightStandardError)).ToList()
            ),
        };
        var chart = new Chart(
            Chart.Items(
                cells.Any(cell => cell.From != cell.To) ? "Sum, from this value to the next cell's" : "Sum",
                [.. cells.Select(cell => TextFormat.Of(cell.From) + (cell.OpenEnded ? "+" : ""))]
            ),
            Chart.Shares("Share", 1.04 * sides.Max(side => side.Points.Max(point => point.High)))
        );
        foreach (var (style, shift, points) in sides)
        {
            if (cells.Count > MostBars)
            {
                chart.Curve(style, points);
                continue;
            }
            chart.Bars(style, points.Select(point => (point.X + shift - 0.19, point.X + shift + 0.19, point.Y)));
            chart.Whiskers(null, points.Select(point => (point.X + shift, point.Low, point.High)));
        }
        return chart;

        static (double X, double Y, double Low, double High) Point(int index, double share, double error) =>
            (index, share, Math.Max(0, share - 1.96 * error), Math.Min(1, share + 1.96 * error));
    }
}
