using ConvStat.Hypotheses;
using OxyPlot.Axes;

namespace ConvStat.Reports;

/// <summary>The charts of one test. They need only its cells and its timeline, so a stored result draws as a live one does.</summary>
internal static class TestCharts
{
    /// <summary>More cells than this are drawn as curves.</summary>
    private const int MostBars = 20;

    public static readonly SeriesStyle LeftStyle = new(0);
    public static readonly SeriesStyle RightStyle = new(1);

    /// <summary>Pooled cells hold about equal shares, so as bars they would draw any shape as a flat comb.</summary>
    public static bool IsWide(ConvolutionTestResult result) =>
        result.Cells.Count > MostBars || result.Cells.Count(cell => cell.From != cell.To) > 3;

    public static void Write(Html html, ConvolutionTestResult result, ReportOptions options)
    {
        var (left, right) = result.Data.SideNames;
        (string, Markup)[] lines = [(left, LeftStyle.LineKey), (right, RightStyle.LineKey)];
        var allowance = AllowanceBand.Of(result);
        (string, Markup)[] banded =
        [
            .. lines,
            .. allowance is null
                ? []
                : new[] { ($"allowance, {result.Within}", SeriesStyle.AreaKey(SeriesStyle.AllowanceFill)) },
        ];
        if (
            result is { Data.Test: not TestKind.SubIndependence, Timeline: { } timeline }
            && timeline.Any(entry => (entry.Left ?? entry.Right) is not null)
        )
            html.Figure(
                TimelineChart.Of(result, allowance, options),
                result.Episode is null
                    ? "Each side’s mean over time."
                    : $"Each side’s mean over time. They part {result.Episode.When}, which is shaded.",
                banded
            );
        if (IsWide(result) || allowance is not null)
        {
            var curves = Cumulative(result.Cells);
            html.Figure(
                Body(curves, allowance, options),
                "The share of sums at or below each value. The curve further right is the higher side.",
                banded
            );
            if (Tail(curves, allowance, options) is { } tail)
                html.Figure(tail, "The tail: the share of sums above each value, on a logarithmic scale.", banded);
        }
        else
        {
            html.Figure(
                Bars(result.Cells, options),
                "The two distributions, with 95% error bars.",
                [(left, LeftStyle.BarKey), (right, RightStyle.BarKey)]
            );
        }
    }

    /// <summary>Each side's share at or below the end of each cell.</summary>
    private static List<(double X, double Left, double Right)> Cumulative(ValueList<ComparisonCell> cells)
    {
        bool arePooled = cells.Skip(1).Take(cells.Count - 2).Select(cell => cell.To - cell.From).Distinct().Count() > 1;
        List<(double X, double Left, double Right)> points = [((double)cells[0].From, 0, 0)];
        foreach (var cell in cells)
        {
            // A pooled cell is heavy only if its first value is, so there the curve jumps. Elsewhere it rises evenly.
            var (_, left, right) = points[^1];
            if (cell.Left + cell.Right > 0.2 && (arePooled || cell.From == cell.To))
                points.AddRange([
                    ((double)cell.From, left, right),
                    ((double)cell.From, left + cell.Left, right + cell.Right),
                ]);
            points.Add(((double)cell.To, left + cell.Left, right + cell.Right));
        }
        return points;
    }

    private static Chart Body(
        List<(double X, double Left, double Right)> points,
        AllowanceBand? allowance,
        ReportOptions options
    )
    {
        // The last hundredth may reach far, and the other chart shows it.
        double least = points[0].X,
            most = points.Find(point => Math.Min(point.Left, point.Right) >= 0.97).X;
        var chart = new Chart(
            Chart.Amounts(options.Axis("Sum"), least, Math.Max(least, most)),
            Chart.Shares("Share at or below", 1.02)
        );
        allowance?.Across(chart, points);
        chart.Line(LeftStyle, points.Select(point => (point.X, (double?)point.Left)));
        chart.Line(RightStyle, points.Select(point => (point.X, (double?)point.Right)));
        return chart;
    }

    private static Chart? Tail(
        List<(double X, double Left, double Right)> points,
        AllowanceBand? allowance,
        ReportOptions options
    )
    {
        const double Least = 1e-6;
        var tail = points
            .Select(point => (point.X, Left: 1 - point.Left, Right: 1 - point.Right))
            .Where(point => Math.Min(point.Left, point.Right) <= 0.6 && Math.Max(point.Left, point.Right) >= Least)
            .ToList();
        if (tail.Count < 3 || tail[0].X == tail[^1].X)
            return null;
        double floor = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(tail[^1].Left, tail[^1].Right) / 1.5)));
        var chart = new Chart(
            Chart.Amounts(
                options.Axis("Sum"),
                tail[0].X,
                tail[^1].X,
                logarithmic: tail[0].X > 0 && tail[^1].X > 30 * tail[0].X
            ),
            new LogarithmicAxis
            {
                Title = "Share above",
                Minimum = Math.Min(0.01, floor),
                Maximum = 1,
                LabelFormatter = share => TextFormat.Percent(Math.Round(share, 12)),
            }
        );
        allowance?.Across(
            chart,
            tail.ConvertAll(point => (point.X, Math.Max(point.Left, floor / 100), Math.Max(point.Right, floor / 100))),
            positive: tail[0].X > 0
        );
        chart.Line(LeftStyle, tail.Select(point => (point.X, (double?)Math.Max(point.Left, floor / 100))));
        chart.Line(RightStyle, tail.Select(point => (point.X, (double?)Math.Max(point.Right, floor / 100))));
        return chart;
    }

    private static Chart Bars(ValueList<ComparisonCell> cells, ReportOptions options)
    {
        var sides = new[]
        {
            (
                Style: LeftStyle,
                Shift: -0.2,
                Points: cells.Select((cell, i) => Point(i, cell.Left, cell.LeftStandardError)).ToList()
            ),
            (
                Style: RightStyle,
                Shift: 0.2,
                Points: cells.Select((cell, i) => Point(i, cell.Right, cell.RightStandardError)).ToList()
            ),
        };
        var chart = new Chart(
            Chart.Items(
                options.Axis(
                    cells.Any(cell => cell.From != cell.To) ? "Sum, from this value to the next cell's" : "Sum"
                ),
                [.. cells.Select(cell => TextFormat.Of(cell.From) + (cell.OpenEnded ? "+" : ""))]
            ),
            Chart.Shares("Share", 1.04 * sides.Max(side => side.Points.Max(point => point.High)))
        );
        foreach (var (style, shift, points) in sides)
        {
            chart.Bars(style, points.Select(point => (point.X + shift - 0.19, point.X + shift + 0.19, point.Y)));
            chart.Whiskers(null, points.Select(point => (point.X + shift, point.Low, point.High)));
        }
        return chart;

        static (double X, double Y, double Low, double High) Point(int index, double share, double error) =>
            (index, share, Math.Max(0, share - 1.96 * error), Math.Min(1, share + 1.96 * error));
    }
}
