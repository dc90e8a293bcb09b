using System.Text.Json;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>An answer of Prometheus's query API: counters over a range of time, or counts that a query has worked out.</summary>
internal static class PrometheusAnswer
{
    /// <summary>increase() gives about 1 for each observation, and rate() a small part of that.</summary>
    private const decimal LeastIncrease = 0.5m;

    private static readonly Regex Start = new(
        @"\A\s*\{(?=[\s\S]{0,2000}?""(resultType""\s*:\s*""(matrix|vector|scalar|string)""|errorType""\s*:))"
    );

    public static bool Recognizes(string start) => Start.IsMatch(start);

    public static IEnumerable<HistogramSeries> Read(JsonElement answer, List<string> warnings)
    {
        if (answer.TryGetProperty("error", out var error) && error.ValueKind == JsonValueKind.String)
            throw new ConvStatException(
                ErrorId.InvalidHistogram,
                $"Prometheus answered with an error: {Regex.Replace(error.GetString()!, @"\p{Cc}", " ")}. Correct the query."
            );
        var data = answer.GetProperty("data");
        if (
            data.GetProperty("resultType").GetString() is not ("matrix" or "vector")
            || data.GetProperty("result") is not { ValueKind: JsonValueKind.Array } result
            || result.GetArrayLength() == 0
        )
            throw new ConvStatException(
                ErrorId.NoData,
                "Prometheus's answer holds no series. Check the name and the time range, and ask for the buckets, as in {__name__=~\"request_duration_seconds_(bucket|sum)\"}."
            );
        return result
            .EnumerateArray()
            .Select(Line.Of)
            .GroupBy(
                line => $"{line.Name}\0{string.Join("\0", line.Labels)}",
                (_, lines) => SeriesOf([.. lines], warnings)
            )
            .ToList();
    }

    private static HistogramSeries SeriesOf(List<Line> lines, List<string> warnings)
    {
        var series = new HistogramSeries(lines[0].Name, lines[0].Labels)
        {
            Unit = HistogramSeries.UnitInName(lines[0].Name),
        };
        var buckets = lines.FindAll(line => line.Edge is not null);
        try
        {
            if (lines.Exists(line => line.IsNative || line.IsQuantile))
                throw PrometheusText.Unreadable(series, isSummary: !lines.Exists(line => line.IsNative));
            if (buckets.Count == 0)
                throw new ConvStatException(
                    ErrorId.InvalidHistogram,
                    series
                        .Invalid(
                            "has no buckets. Ask for the name with _bucket, and keep the label le, as in sum by (le, job) (...)"
                        )
                        .Message
                )
                {
                    IsEmptySource = true,
                };
            var edges = buckets.ConvertAll(line =>
                RangeText.IsInfinite(line.Edge!)
                    ? null
                    : (decimal?)(
                        PrometheusText.EdgeOf(line.Edge!)
                        ?? throw series.Invalid(
                            $"has the edge {TextFormat.Quote(line.Edge!)}, which is no number. Check the query"
                        )
                    )
            );
            var (sums, totals) = (lines.Find(line => line.Part == "_sum"), lines.Find(line => line.Part == "_count"));
            var raw = buckets
                .SelectMany(line => line.Values.Keys)
                .Distinct()
                .OrderBy(time => time)
                .Select(time =>
                    (
                        Time: time,
                        UpTo: buckets
                            .Select((line, i) => (Edge: edges[i], Count: line.At(time)))
                            .Where(each => each.Count is not null)
                            .Select(each => (each.Edge, Count: each.Count!.Value))
                            .ToList()
                    )
                )
                .ToList();
            if (
                raw.Exists(point =>
                    point.UpTo.Select(each => each.Count).Append(0).OrderBy(count => count).ToList() is var rising
                    && rising.Zip(rising.Skip(1), (a, b) => b - a).Any(count => count is > 1e-6m and < LeastIncrease)
                )
            )
                throw series.Invalid(
                    "holds rates, which have no sample size. Ask for the counters themselves, as in {__name__=~\"request_duration_seconds_(bucket|sum)\"}, or for sum by (le) (increase(request_duration_seconds_bucket[1h]))"
                );
            var points = raw.ConvertAll(point =>
                series.Cumulative(point.UpTo, sums?.At(point.Time), totals?.At(point.Time), point.Time)
            );

            // A query that adds counters up drops their name. They are still whole numbers that hardly ever fall.
            bool areCounters =
                lines[0].IsRange
                && (
                    series.Name.Length > 0 && buckets[0].Part == "_bucket"
                    || (
                        raw.TrueForAll(point => point.UpTo.TrueForAll(each => each.Count % 1 == 0))
                        && 2 * points.Zip(points.Skip(1), (a, b) => Math.Sign(b.Counts.Sum() - a.Counts.Sum())).Sum()
                            >= Math.Max(
                                1,
                                points
                                    .Zip(points.Skip(1), (a, b) => a.Counts.Sum() != b.Counts.Sum())
                                    .Count(moves => moves)
                            )
                    )
                );
            if (!areCounters && points.Count > 1)
                warnings.Add(
                    "The answer holds counts for each step, as increase() gives them. They are right only if its window equals the query's step: a longer window counts each observation several times."
                );

            // What a counter has gained lies before the time at which it was read.
            series.Points.AddRange(
                (areCounters ? points.Skip(1).Zip(points, (point, earlier) => point.Since(earlier)) : points).Select(
                    point => point with { Time = point.Time - 1 }
                )
            );
        }
        catch (ConvStatException fault)
        {
            series.Fault = fault;
        }

        return series;
    }

    /// <summary>One series as Prometheus sees it, which is one bucket, one sum or one count.</summary>
    private sealed record Line(
        string Name,
        string Part,
        string? Edge,
        List<(string Name, string Value)> Labels,
        Dictionary<long, decimal> Values
    )
    {
        public bool IsRange { get; private init; }

        public bool IsNative { get; private init; }

        public bool IsQuantile { get; private init; }

        public static Line Of(JsonElement series)
        {
            var labels = series
                .GetProperty("metric")
                .EnumerateObject()
                .Select(label => (label.Name, Value: label.Value.ToString()))
                .OrderBy(label => label.Name, StringComparer.Ordinal)
                .ToList();
            var (name, part) = PrometheusText.Split(labels.Find(label => label.Name == "__name__").Value ?? "");
            var values = new Dictionary<long, decimal>();
            bool isRange = series.TryGetProperty("values", out var range);
            foreach (
                var pair in isRange ? [.. range.EnumerateArray()]
                : series.TryGetProperty("value", out var one) ? [one]
                : (JsonElement[])[]
            )
            {
                if (PrometheusText.EdgeOf(pair[1].ToString()) is { } value and >= -1e18m and <= 1e18m)
                    values[
                        TimeReading.OfNumber(pair[0].GetDecimal()) is { IsTime: true } time
                            ? time.Utc
                            : throw new FormatException()
                    ] = value;
            }

            return new(
                name,
                part,
                labels.Find(label => label.Name == "le").Value,
                labels.FindAll(label => label.Name is not ("__name__" or "le" or "quantile")),
                values
            )
            {
                IsRange = isRange,
                IsNative = series.TryGetProperty("histograms", out _) || series.TryGetProperty("histogram", out _),
                IsQuantile = labels.Exists(label => label.Name == "quantile"),
            };
        }

        public decimal? At(long time) => Values.TryGetValue(time, out decimal value) ? value : null;
    }
}
