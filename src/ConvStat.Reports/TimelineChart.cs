using ConvStat.Results;
using OxyPlot.Axes;

namespace ConvStat.Reports;

/// <summary>Each side's mean over time, with the episode and the allowance.</summary>
internal static class TimelineChart
{
    public static Chart Of(ConvolutionTestResult result, AllowanceBand? allowance, ReportOptions options)
    {
        var timeline = result.Timeline!;
        var band = allowance is null
            ? []
            : Reference(result, timeline).ConvertAll(point => (point.X, Edges: allowance.Around(point.Y)));
        var means = timeline
            .SelectMany(entry => new[] { entry.Left, entry.Right })
            .OfType<double>()
            .Concat(band.SelectMany(point => new[] { point.Edges.Low, point.Edges.High }))
            .ToList();
        var (from, to) = (timeline[0].From, timeline[^1].To);
        var chart = new Chart(Chart.Times(from, to), Chart.Amounts(options.Axis("Mean"), means.Min(), means.Max()));
        if (result.Episode is { From: { } start, To: { } end })
            chart.Shade(DateTimeAxis.ToDouble(start), DateTimeAxis.ToDouble(end));
        if (band.Count > 0)
            chart.Band(
                band.Select(point => (point.X, point.Edges.Low)),
                band.Select(point => (point.X, point.Edges.High))
            );
        chart.Line(TestCharts.LeftStyle, Steps(entry => entry.Left));
        chart.Line(TestCharts.RightStyle, Steps(entry => entry.Right));
        return chart;

        IEnumerable<(double, double?)> Steps(Func<TimelineEntry, double?> mean) =>
            timeline.SelectMany(
                entry => new[] { entry.From, entry.To },
                (entry, time) => (DateTimeAxis.ToDouble(time), mean(entry))
            );
    }

    /// <summary>What the allowance lies around: the reference's mean at each time, or a baseline's usual one throughout.</summary>
    private static List<(double X, double Y)> Reference(ConvolutionTestResult result, ValueList<TimelineEntry> timeline)
    {
        var known = timeline
            .Select(entry => (entry.From, entry.To, Mean: result.Data.Sign > 0 ? entry.Right : entry.Left))
            .Where(entry => entry.Mean is not null)
            .ToList();
        if (result.Data.Question == Question.Baseline && known.Count > 0)
            known = [(timeline[0].From, timeline[^1].To, known.Average(entry => entry.Mean))];
        return
        [
            .. known.SelectMany(
                entry => new[] { entry.From, entry.To },
                (entry, time) => (DateTimeAxis.ToDouble(time), entry.Mean!.Value)
            ),
        ];
    }
}
