using System.Text.RegularExpressions;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>The table of percentiles that HdrHistogram prints. Each row gives a value, and the count up to it.</summary>
internal static class HdrTable
{
    private static readonly Regex Heading = new(
        @"(?m)^\s*""?Value""?[ ,]+""?Percentile""?[ ,]+""?TotalCount""?[ ,]+""?1/\(1-Percentile\)"
    );

    public static bool Recognizes(string start) => Heading.IsMatch(start);

    public static HistogramSeries Read(string text)
    {
        var (series, upTo) = (new HistogramSeries("", []), new List<(decimal? Edge, decimal Count)>());
        if (Heading.Match(text).NextMatch().Success)
            throw new ConvStatException(
                ErrorId.InvalidHistogram,
                "The file holds several of HdrHistogram's tables. Give each a file of its own."
            );
        bool isWhole = false;
        foreach (
            Match row in Regex.Matches(
                text[Heading.Match(text).Index..],
                @"(?m)^[ \t]*([0-9]{1,18}(?:\.[0-9]+)?)[ ,]+([01]\.[0-9]+)[ ,]+([0-9]{1,18})\b"
            )
        )
        {
            // A value stands in several rows where it holds several percentiles.
            var (edge, count) = (
                NumberText.ReadInvariant(row.Groups[1].Value).Value,
                NumberText.ReadInvariant(row.Groups[3].Value).Value
            );
            upTo.RemoveAll(earlier => earlier.Edge == edge);
            upTo.Add((edge, count));
            isWhole = row.Groups[2].Value[0] == '1';
        }

        if (!isWhole)
            throw new ConvStatException(
                ErrorId.InvalidHistogram,
                "HdrHistogram's table does not reach the percentile 1, so its greatest values are missing. Print it again, with a decimal point."
            );
        var (mean, total) = (
            Regex.Match(text, @"#\[Mean\s*=\s*([0-9]{1,9}\.[0-9]+)"),
            Regex.Match(text, @"Total count\s*=\s*([0-9]+)")
        );
        var point = series.Cumulative(
            [.. upTo, (null, upTo[^1].Count)],
            mean.Success ? NumberText.ReadInvariant(mean.Groups[1].Value).Value * upTo[^1].Count : null,
            total.Success ? PrometheusText.EdgeOf(total.Groups[1].Value) : null
        );

        // The first row is the least value.
        point.Buckets[0] = Bucket.Exactly(point.Buckets[0].Upper!.Value);
        series.Points.Add(point);
        return series;
    }
}
