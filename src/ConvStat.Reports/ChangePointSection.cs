using OxyPlot.Axes;

namespace ConvStat.Reports;

/// <summary>Each history that changed, with its changes marked.</summary>
internal static class ChangePointSection
{
    public static void Write(Html html, List<ChangePoint> changes, ReportOptions options, JobControl control)
    {
        if (changes.Count == 0)
            return;
        var groups = changes.GroupBy(change => change.Group).ToList();
        html.Add(
            $"<section id=\"changes\"><h2>Changes</h2><p class=\"lead\">{TextFormat.Counted(changes.Count, "change")} in {TextFormat.Counted(groups.Count, "group")}.</p>"
        );
        for (int i = 0; i < groups.Count; i++)
        {
            control.Check((double)i / groups.Count);
            html.Add(
                $"<h3>{groups[i].Key ?? ConvolutionCheckGroup.Unlabelled}</h3><ul>{Markup.Join(groups[i].Select(change => Markup.Of($"<li>{change.Finding}</li>")))}</ul><div class=\"panels\">"
            );
            if (i < Report.MostCharts && groups[i].First() is { Series.Count: > 0 } first)
                html.Panel(
                    ChartOf([.. groups[i]], options with { Unit = first.Unit ?? options.Unit }),
                    "Typical values",
                    "A dashed line marks each change."
                );
            html.Add($"</div>");
        }

        html.Add($"</section>");
    }

    private static Chart ChartOf(List<ChangePoint> changes, ReportOptions options)
    {
        var (series, isTimed) = (changes[0].Series, changes[0].Time is not null);
        var (from, to, most) = (X(series[0].Key), X(series[^1].Key), series.Max(point => point.Value));
        var chart = new Chart(
            isTimed
                ? Chart.Times(UnixTime.ToDateTime(series[0].Key), UnixTime.ToDateTime(series[^1].Key))
                : Chart.Amounts("Row", from, to),
            Chart.Amounts(options.Axis("Value"), series.Min(point => point.Value), most)
        );
        chart.Dots(TestCharts.LeftStyle, series.Select(point => (X(point.Key), point.Value)), 1.6);
        foreach (var change in changes)
            chart.Guide(most, upAt: change.Time is { } time ? DateTimeAxis.ToDouble(time) : change.Row);
        return chart;

        double X(long key) => isTimed ? DateTimeAxis.ToDouble(UnixTime.ToDateTime(key)) : key;
    }
}
