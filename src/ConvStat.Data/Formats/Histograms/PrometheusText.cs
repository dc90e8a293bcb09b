using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>The text that Prometheus scrapes, and OpenMetrics. Its buckets count from the start of the process.</summary>
internal static class PrometheusText
{
    private static readonly Regex Start = new(
        @"(?m)\A\s*(# (HELP|TYPE|UNIT) [A-Za-z_:""]|[A-Za-z_:][\w:]*\{\s*\w+\s*=\s*"")|^(?:[\w:]+_bucket[ \t]*\{|\{""[^""\n]+_bucket"",)"
    );

    public static bool Recognizes(string start) => Start.IsMatch(start);

    [MethodImpl(Jit.Hot)]
    public static List<HistogramSeries> Read(TextReader text, JobControl control)
    {
        var (reader, scrape) = (new ChunkReader(text), new Scrape());
        while (!reader.IsAtEnd)
        {
            control.Check();
            var chunk = reader.Next((lines, _, _) => ChunkPipeline.WholeLines(lines));
            for (var lines = new LineCursor(chunk); lines.Next(); )
                scrape.Add(chunk.Text.Slice(lines.Start, lines.Length), lines.Number);
            ChunkReader.Release(chunk);
        }

        return scrape.Finish();
    }

    public static decimal? EdgeOf(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
        && Math.Abs(number) < 1e20m
            ? number
            : null;

    /// <summary>A histogram's name, and which of its parts a metric is.</summary>
    public static (string Name, string Part) Split(string metric) =>
        Array.Find(["_bucket", "_sum", "_count", "_gsum", "_gcount"], part =>
            metric.EndsWith(part, StringComparison.Ordinal)
        )
            is { } found
            ? (metric[..^found.Length], found.Replace("_g", "_"))
            : (metric, "");

    /// <summary>An error for a series that is no histogram. It is raised only where the series is named.</summary>
    public static ConvStatException Unreadable(HistogramSeries series, bool isSummary) =>
        new(
            ErrorId.InvalidHistogram,
            series
                .Invalid(
                    isSummary
                        ? "is a summary, whose quantiles cannot be added up or compared. Record it as a histogram"
                        : "is a native histogram, which is not read. Have it exposed with classic buckets too, or export it as OTLP JSON"
                )
                .Message
        )
        {
            IsEmptySource = true,
        };
}
