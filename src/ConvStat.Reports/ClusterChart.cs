using System.Text.RegularExpressions;
using ConvStat.Verdicts;

namespace ConvStat.Reports;

/// <summary>Each experiment's difference of the means, with their average and its interval.</summary>
internal static class ClusterChart
{
    public static void Write(
        Html html,
        ConvolutionTestResult result,
        ValueList<ClusterDifference> clusters,
        ReportOptions options
    )
    {
        int sign = result.Data.Sign;
        double[] differences = [.. clusters.Select(cluster => sign * cluster.MeanDifference)];
        double[] interval = result.Data.Size?.MeanInterval is var (lower, upper) ? [sign * lower, sign * upper] : [];
        double[] shown = [0, .. differences, .. interval];
        string[] labels =
        [
            .. clusters.Select(
                (cluster, i) =>
                    cluster.Label is { Length: > 0 and <= 12 } label
                        ? Regex.Replace(label, @"[\p{Cc}\p{Cs}\p{Cn}]", " ")
                        : TextFormat.Of(i + 1)
            ),
        ];
        var chart = new Chart(
            Chart.Items("Cluster", labels),
            Chart.Amounts(options.Axis("Difference of the means"), shown.Min(), shown.Max())
        );
        if (interval is [var first, var second])
            chart.Band([(-1, first), (labels.Length, first)], [(-1, second), (labels.Length, second)]);
        chart.Level(0);
        chart.Guide(sign * result.MeanDifference);
        chart.Dots(TestCharts.LeftStyle, differences.Select((difference, i) => ((double)i, difference)));
        var words = new Vocabulary(result.Data);
        html.Panel(
            chart,
            $"{words.Subject} less {words.Reference}, in each cluster",
            $"The dashed line is their average, and the band its {TextFormat.Percent(1 - result.Alpha)} interval."
        );
    }
}
