using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>OpenTelemetry's metrics in JSON: explicit and exponential histograms, as deltas or cumulative.</summary>
internal static class OtlpMetrics
{
    public static bool Recognizes(string start) => Regex.IsMatch(start, @"\A\s*\{\s*""resourceMetrics""");

    /// <param name="documents">A collector writes one for each export.</param>
    public static IEnumerable<HistogramSeries> Read(IEnumerable<JsonElement> documents) =>
        (
            from document in documents
            from resource in Items(document, "resourceMetrics")
            from scope in Items(resource, "scopeMetrics")
            from metric in Items(scope, "metrics")
            from kind in (string[])["histogram", "exponentialHistogram", "summary"]
            where metric.TryGetProperty(kind, out _)
            from point in Items(metric.GetProperty(kind), "dataPoints")
            where (Whole(point, "flags") & 1) == 0
            let labels = Attributes(point)
                .Concat(resource.TryGetProperty("resource", out var owner) ? Attributes(owner) : [])
                .GroupBy(label => label.Name, (_, same) => same.First(), Names.Comparer)
                .OrderBy(label => label.Name, StringComparer.Ordinal)
                .ToList()
            group (
                metric,
                kind,
                point,
                labels
            ) by $"{metric.GetProperty("name").GetString()}\0{kind}\0{(scope.TryGetProperty("scope", out var library) ? library.GetRawText() : "")}\0{string.Join("\0", labels)}" into same
            select SeriesOf(
                same.First().metric,
                same.First().kind,
                same.First().labels,
                [.. same.Select(each => each.point).OrderBy(point => Whole(point, "timeUnixNano"))]
            )
        ).ToList();

    private static HistogramSeries SeriesOf(
        JsonElement metric,
        string kind,
        List<(string, string)> labels,
        List<JsonElement> points
    )
    {
        var series = new HistogramSeries(metric.GetProperty("name").GetString()!, labels)
        {
            Unit =
                metric.TryGetProperty("unit", out var unit) && unit.GetString() is { Length: > 0 } text and not "1"
                    ? text
                    : null,
        };
        try
        {
            if (kind == "summary")
                throw PrometheusText.Unreadable(series, isSummary: true);
            bool isCumulative = (
                metric.GetProperty(kind).TryGetProperty("aggregationTemporality", out var temporality)
                    ? temporality.ToString()
                    : ""
            ) switch
            {
                "1" or "AGGREGATION_TEMPORALITY_DELTA" => false,
                "2" or "AGGREGATION_TEMPORALITY_CUMULATIVE" => true,
                _ => points.Count == 1
                    ? false
                    : throw series.Invalid(
                        "does not say whether its points are deltas or cumulative. Export it with its aggregationTemporality"
                    ),
            };

            // An exponential histogram lowers its scale as it grows, and points can be subtracted only at one scale.
            long scale = points.Min(point => Whole(point, "scale"));
            var read = points.ConvertAll(point =>
                Checked(
                    series,
                    point,
                    kind == "histogram" ? Explicit(series, point) : Exponential(series, point, scale)
                )
            );
            for (int i = 0; i < read.Count; i++)
                series.Points.Add(
                    isCumulative
                    && i > 0
                    && Whole(points[i], "startTimeUnixNano") == Whole(points[i - 1], "startTimeUnixNano")
                        ? read[i].Since(read[i - 1])
                        : read[i]
                );
        }
        catch (ConvStatException fault)
        {
            series.Fault = fault;
        }

        return series;
    }

    private static HistogramPoint Checked(
        HistogramSeries series,
        JsonElement point,
        List<(Bucket Bucket, long Count)> buckets
    ) =>
        buckets.Sum(each => each.Count) is var all
        && (all != Whole(point, "count") || buckets.Exists(each => each.Count < 0))
            ? throw series.Invalid(
                $"has the count {TextFormat.Of(Whole(point, "count"))}, but {TextFormat.Of(all)} in its buckets. Export it again"
            )
            : new(
                [.. buckets.Select(each => each.Bucket)],
                [.. buckets.Select(each => each.Count)],
                point.TryGetProperty("sum", out var sum) ? PrometheusText.EdgeOf(sum.ToString()) : null,
                Whole(point, "timeUnixNano") is > 0 and var time ? time / 1_000_000 - 1 : null
            );

    private static List<(Bucket, long)> Explicit(HistogramSeries series, JsonElement point)
    {
        var (edges, counts) = (
            Items(point, "explicitBounds")
                .Select(edge => PrometheusText.EdgeOf(edge.ToString()) ?? throw new FormatException())
                .ToList(),
            Items(point, "bucketCounts").Select(Whole).ToList()
        );
        if (
            point.TryGetProperty("min", out var least)
            && PrometheusText.EdgeOf(least.ToString()) < 0
            && counts is [> 0, ..]
        )
            throw series.Invalid(
                "has negative values in its lowest bucket, which has no lower edge. Give the histogram a lower edge"
            );
        return counts.Count != edges.Count + 1 || edges.Zip(edges.Skip(1), (a, b) => a >= b).Any(falls => falls)
            ? throw series.Invalid(
                "does not have rising bounds with one count more than those. Export it again, with its buckets"
            )
            :
            [
                .. counts.Select(
                    (count, i) =>
                        (RangeText.UpTo(i == 0 ? null : edges[i - 1], i < edges.Count ? edges[i] : null), count)
                ),
            ];
    }

    /// <summary>Bucket i holds the values above base^i and up to base^(i + 1), where the base is 2^(2^-scale).</summary>
    private static List<(Bucket, long)> Exponential(HistogramSeries series, JsonElement point, long scale)
    {
        if (scale < -4 || Whole(point, "scale") > 20)
            throw series.Invalid("has a scale outside -4 to 20. Export it again with more buckets");
        decimal zero = point.TryGetProperty("zeroThreshold", out var threshold)
            ? PrometheusText.EdgeOf(threshold.ToString()) ?? 0
            : 0;
        return
        [
            (
                new(Items(Part("negative"), "bucketCounts").Length > 0 ? -zero : 0, zero, HasLower: true),
                Whole(point, "zeroCount")
            ),
            .. Side("positive", 1),
            .. Side("negative", -1),
        ];

        JsonElement Part(string name) => point.TryGetProperty(name, out var part) ? part : default;

        IEnumerable<(Bucket, long)> Side(string name, int sign) =>
            Items(Part(name), "bucketCounts")
                .Select(
                    (count, i) =>
                        (
                            Index: (Whole(Part(name), "offset") + i) >> (int)(Whole(point, "scale") - scale),
                            Count: Whole(count)
                        )
                )
                .GroupBy(
                    each => each.Index,
                    (index, same) =>
                        (
                            sign > 0
                                ? new Bucket(Edge(index), Edge(index + 1))
                                : new(-Edge(index + 1), -Edge(index), HasLower: true, HasUpper: false),
                            same.Sum(each => each.Count)
                        )
                );

        decimal Edge(long index) => (decimal)Decimals.ToDigits(Math.Pow(2, index * Math.Pow(2, -scale)), 9);
    }

    private static IEnumerable<(string Name, string Value)> Attributes(JsonElement owner) =>
        Items(owner, "attributes")
            .Select(pair =>
                (
                    pair.GetProperty("key").GetString()!,
                    pair.TryGetProperty("value", out var value)
                        ? string.Concat(value.EnumerateObject().Select(typed => typed.Value.ToString()))
                        : ""
                )
            );

    private static JsonElement[] Items(JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object
        && owner.TryGetProperty(name, out var items)
        && items.ValueKind != JsonValueKind.Null
            ? [.. items.EnumerateArray()]
            : [];

    /// <summary>JSON leaves out a field that is 0, and writes one of 64 bits as text.</summary>
    private static long Whole(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var value) ? Whole(value) : 0;

    private static long Whole(JsonElement value) =>
        long.Parse(value.ToString(), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
}
