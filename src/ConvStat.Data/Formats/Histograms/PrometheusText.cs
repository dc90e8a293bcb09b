using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;
using ConvStat.Numerics;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>The text that Prometheus scrapes, and OpenMetrics. Its buckets count from the start of the process.</summary>
internal static class PrometheusText
{
    private static readonly Regex Start = new(
        @"(?m)\A\s*(# (HELP|TYPE|UNIT) [A-Za-z_:""]|[A-Za-z_:][\w:]*\{\s*\w+\s*=\s*"")|^[\w:]+_bucket\{"
    );

    private static readonly Regex Label = new(
        @"\G\s*(?:""(?<name>[^""]*)""|(?<name>[\w.]+))\s*=\s*""(?<value>(?:[^""\\]|\\.)*)""\s*,?"
    );

    public static bool Recognizes(string start) => Start.IsMatch(start);

    [MethodImpl(Jit.Hot)]
    public static List<HistogramSeries> Read(TextReader text, JobControl control)
    {
        var (all, edges, number) = (
            new Dictionary<string, Parts>(),
            new LabelCache<decimal?>(edge => EdgeOf(edge) ?? (RangeText.IsInfinite(edge) ? null : decimal.MinValue)),
            0L
        );
        var (before, after, last) = ("\n", "", default(Parts));
        while (text.ReadLine() is { } line)
        {
            if ((++number & 0xFFF) == 0)
                control.Check();
            line = line.Trim();

            // A bucket of the same series as the last line differs from it only in its edge and its count.
            if (
                last is not null
                && line.StartsWith(before, StringComparison.Ordinal)
                && line.IndexOf('"', before.Length) is > 0 and int close
                && string.CompareOrdinal(line, close, after, 0, after.Length) == 0
            )
            {
                last.Add(
                    edges.Get(line.AsSpan(before.Length, close - before.Length)),
                    ValueIn(line, close + after.Length)
                );
                continue;
            }

            int end = line.IndexOfAny(['{', ' ', '\t']);
            if (end <= 0 || line[0] == '#')
                continue;
            var (name, labels, edge) = (line[..end], new List<(string Name, string Value)>(), default(Group));
            if (line[end] == '{')
            {
                for (
                    var match = Label.Match(line, ++end);
                    match.Success;
                    (end, match) = (match.Index + match.Length, match.NextMatch())
                )
                {
                    if (match.Groups["name"].Value == "le")
                        edge = match.Groups["value"];
                    else
                        labels.Add((match.Groups["name"].Value, Unescaped(match.Groups["value"].Value)));
                }

                end =
                    line.IndexOf('}', end) is >= 0 and int brace && line.AsSpan(end, brace - end).IsWhiteSpace()
                        ? brace + 1
                        : throw FileSource.Malformed(
                            $"Line {TextFormat.Of(number)} has labels that cannot be read: {TextFormat.Quote(line)}. Scrape the metrics again."
                        );
            }

            last = Parts.Find(
                all,
                name,
                labels,
                edge is not null,
                line.Length > end && line.AsSpan(end).TrimStart() is ['{', ..],
                ValueIn(line, end),
                edge is null ? null : edges.Get(edge.Value.AsSpan())
            );
            (before, after) = edge is null ? ("\n", "") : (line[..edge.Index], line[(edge.Index + edge.Length)..end]);
        }

        return
        [
            .. all
                .Values.Where(parts => parts.UpTo.Count > 0 || parts.Series.Fault is not null)
                .Select(parts => parts.Finish()),
        ];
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

    private static string Unescaped(string value) =>
        value.Contains('\\')
            ? Regex.Replace(value, @"\\(.)", escape => escape.Value[1] == 'n' ? "\n" : escape.Groups[1].Value)
            : value;

    /// <summary>The number after the labels. A time or an exemplar may follow it.</summary>
    [MethodImpl(Jit.Hot)]
    private static decimal? ValueIn(string line, int at)
    {
        var rest = line.AsSpan(at).TrimStart();
        rest = rest.IndexOfAny(' ', '\t') is >= 0 and int space ? rest[..space] : rest;
        return NumberText.IsPlain(rest, out long mantissa, out int scale)
            ? Decimals.Of(mantissa, scale)
            : EdgeOf(rest.ToString());
    }

    /// <summary>The lines of one series, as far as they have been read.</summary>
    private sealed class Parts(HistogramSeries series)
    {
        private decimal? sum,
            total;

        public HistogramSeries Series => series;

        public List<(decimal? Edge, decimal Count)> UpTo { get; } = [];

        /// <summary>Adds a line to its series.</summary>
        /// <returns>The series, where the line is one of its buckets.</returns>
        public static Parts? Find(
            Dictionary<string, Parts> all,
            string metric,
            List<(string Name, string Value)> labels,
            bool hasEdge,
            bool isNative,
            decimal? value,
            decimal? edge
        )
        {
            var (name, part) = Split(metric);
            bool isSummary = labels.RemoveAll(label => label.Name == "quantile" && part.Length == 0) > 0;
            if (part.Length == 0 && !isSummary && !isNative)
                return null;
            labels.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
            string key = $"{name}\0{string.Join("\0", labels)}";
            var parts = all.TryGetValue(key, out var known)
                ? known
                : all[key] = new(new(name, labels) { Unit = HistogramSeries.UnitInName(name) });
            if (isSummary || isNative)
                parts.Series.Fault ??= Unreadable(parts.Series, isSummary);
            (parts.sum, parts.total) = (part == "_sum" ? value : parts.sum, part == "_count" ? value : parts.total);
            if (part != "_bucket" || !hasEdge)
                return null;
            parts.Add(edge, value);
            return parts;
        }

        public void Add(decimal? edge, decimal? count)
        {
            if (edge == decimal.MinValue || count is not (>= 0 and < 1e18m) || count % 1 != 0)
                series.Fault ??= series.Invalid(
                    "has an edge that is no number, or a count that is no whole number. Scrape it again"
                );
            else
                UpTo.Add((edge, count.Value));
        }

        public HistogramSeries Finish()
        {
            try
            {
                if (series.Fault is null)
                    series.Points.Add(series.Cumulative(UpTo, sum, total));
            }
            catch (ConvStatException fault)
            {
                series.Fault = fault;
            }

            return series;
        }
    }
}
