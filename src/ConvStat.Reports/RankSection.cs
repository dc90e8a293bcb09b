using OxyPlot.Axes;

namespace ConvStat.Reports;

/// <summary>Covariance ranks: the explanation, the spectrum and the roots.</summary>
internal static class RankSection
{
    /// <summary>More variables than this share one style in the chart of roots.</summary>
    private const int MostStyles = 12;

    public static void Write(Html html, List<CovarianceRankResult> results, JobControl control)
    {
        if (results.Count == 0)
            return;
        html.Add($"<section id=\"ranks\"><h2>Covariance ranks</h2>");
        html.Table(
            ["Model", "Rank#", "Maximum#", "Lower bound#", "Suggested#"],
            results.Select(result =>
                new object?[] { Heading(result), result.Rank, result.MaxRank, result.LowerBound, result.SuggestedRank }
            )
        );
        for (int i = 0; i < results.Count; i++)
        {
            control.Check((double)i / results.Count);
            var result = results[i];
            html.Add(
                $"<details class=\"result\"{new Markup(i < Report.MostCharts ? " open" : "")}><summary><h3>{Heading(result)}</h3></summary><p>{result.Explanation}</p><div class=\"panels\">"
            );
            if (i < Report.MostCharts && result.NumericRank > 0)
                Spectrum(html, result);
            if (i < Report.MostCharts && result.Roots.Count > 0)
                Roots(html, result);
            html.Add($"</div></details>");
        }
        html.Add($"</section>");
    }

    private static string Heading(CovarianceRankResult result) =>
        result.Group is null ? result.Model : $"{result.Group}: {result.Model}";

    private static void Spectrum(Html html, CovarianceRankResult result)
    {
        var dots = result
            .Eigenvalues.Take(result.NumericRank)
            .Select((value, i) => (X: (double)i, Y: Math.Log10(value)))
            .ToList();
        double low = Math.Floor(dots[^1].Y - 0.05),
            high = Math.Ceiling(dots[0].Y + 0.05);
        var chart = new Chart(
            Chart.Items(
                "Eigenvalue number",
                [.. Enumerable.Range(1, result.MaxRank).Select(number => TextFormat.Of(number))]
            ),
            new LinearAxis
            {
                Title = "Eigenvalue",
                Minimum = low,
                Maximum = high,
                MajorStep = Math.Ceiling((high - low) / 7),
                LabelFormatter = power => TextFormat.Number(Math.Pow(10, power), 1),
            }
        );
        SeriesStyle used = new(0),
            unused = new(1);
        chart.Dots(used, dots.Take(result.SuggestedRank));
        chart.Dots(unused, dots.Skip(result.SuggestedRank));
        html.Figure(
            chart,
            "The spectrum, on a logarithmic scale. Eigenvalues that are zero are not drawn.",
            [("within the suggested rank", used.MarkerKey), ("beyond it", unused.MarkerKey)]
        );
    }

    private static void Roots(Html html, CovarianceRankResult result)
    {
        bool many = result.Roots.Select(root => root.Variable).Distinct().Count() > MostStyles;
        var series = result
            .Roots.GroupBy(root => many ? "all variables" : root.Variable)
            .Select((roots, i) => (Roots: roots, SeriesStyle: new SeriesStyle(i)))
            .ToList();
        double least = result.Roots.Min(root => root.Real),
            most = result.Roots.Max(root => root.Real),
            margin = 0.1 * Math.Max(1, most - least);
        double height = 1.15 * Math.Max(0.5, result.Roots.Max(root => root.Imaginary));
        var chart = new Chart(
            new LinearAxis
            {
                Title = "Real part",
                Minimum = least - margin,
                Maximum = most + margin,
            },
            new LinearAxis
            {
                Title = "Imaginary part",
                Minimum = -height,
                Maximum = height,
            }
        );
        // Later variables get smaller marks, so that a shared root shows as one inside another.
        for (int i = 0; i < series.Count; i++)
            chart.Dots(
                series[i].SeriesStyle,
                series[i].Roots.Select(root => (root.Real, root.Imaginary)),
                (result.Roots.Count > 60 ? 3 : 7) * Math.Max(0.4, Math.Pow(0.6, i))
            );
        string closest = result.MinimumRootDistance is { } distance
            ? $" The closest of different variables are {TextFormat.Number(distance, 3)} apart."
            : "";
        html.Figure(
            chart,
            $"The roots of each variable's generating polynomial.{closest}",
            series.Select(each => (each.Roots.Key, each.SeriesStyle.MarkerKey))
        );
    }
}
