using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>The text that Prometheus scrapes, and OpenMetrics. Its buckets count from the start of the process.</summary>
internal static class PrometheusText
{
    private static readonly Regex Start = new(
        @"(?m)\A\s*(# (HELP|TYPE|UNIT) [A-Za-z_:""]|[A-Za-z_:][\w:]*\{\s*\w+\s*=\s*"")|^[\w:]+_bucket\{"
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
        var (before, after, last, current) = ("\n", "", default(Parts), default(Parts));
        var (found, names) = (new List<(Range Name, Range Value)>(), new LabelCache<string>(name => name));
        var metrics = new LabelCache<(string Name, string Part)>(Split);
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
                && line.AsSpan(close).StartsWith(after.AsSpan())
            )
            {
                last.Add(
                    edges.Get(line.AsSpan(before.Length, close - before.Length)),
                    ValueIn(line, close + after.Length)
                );
                continue;
            }

            int end = line.AsSpan().IndexOfAny('{', ' ', '\t');
            if (end <= 0 || line[0] == '#')
                continue;
            var (name, part) = metrics.Get(line.AsSpan(0, end));
            found.Clear();
            if (line[end] == '{' && (end = FindLabels(line, end + 1, found)) < 0)
                throw FileSource.Malformed(
                    $"Line {TextFormat.Of(number)} has labels that cannot be read: {TextFormat.Quote(line)}. Scrape the metrics again."
                );
            Range? edge = Take(found, line, "le");
            bool isSummary = part.Length == 0 && Take(found, line, "quantile") is not null,
                isNative = line.AsSpan(end).TrimStart() is ['{', ..];
            last = null;
            if (part.Length == 0 && !isSummary && !isNative)
                continue;
            if (current?.Is(name, line, found) != true)
                current = Parts.Find(all, name, Labels(line, found, names));
            if (isSummary || isNative)
                current.Series.Fault ??= Unreadable(current.Series, isSummary);
            (current.Sum, current.Total) = (
                part == "_sum" ? ValueIn(line, end) : current.Sum,
                part == "_count" ? ValueIn(line, end) : current.Total
            );
            if (part != "_bucket" || edge is not { } at)
                continue;
            (last, before, after) = (current, line[..at.Start], line[at.End..end]);
            last.Add(edges.Get(line.AsSpan()[at]), ValueIn(line, end));
        }

        Bucket[]? usual = null;
        return
        [
            .. all
                .Values.Where(parts => parts.UpTo.Count > 0 || parts.Series.Fault is not null)
                .Select(parts => parts.Finish(ref usual)),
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

    /// <summary>Notes where each label's name and value lie, without their quotes.</summary>
    /// <returns>The place after the closing brace, or -1 where the labels cannot be read.</returns>
    [MethodImpl(Jit.Hot)]
    private static int FindLabels(string line, int at, List<(Range Name, Range Value)> found)
    {
        while (true)
        {
            while (at < line.Length && line[at] is ' ' or ',' or '\t')
                at++;
            if (at < line.Length && line[at] == '}')
                return at + 1;
            int equals = at;
            while (equals < line.Length && line[equals] is not ('=' or ',' or '}'))
                equals++;
            int open = equals + 1,
                nameEnd = equals;
            while (open < line.Length && line[open] == ' ')
                open++;
            if (equals == at || open >= line.Length || line[equals] != '=' || line[open] != '"')
                return -1;
            int close = open + 1;
            while (close < line.Length && line[close] != '"')
                close += line[close] == '\\' ? 2 : 1;
            if (close >= line.Length)
                return -1;
            at += line[at] == '"' ? 1 : 0;
            while (nameEnd > at && line[nameEnd - 1] is ' ' or '"')
                nameEnd--;
            found.Add((at..nameEnd, (open + 1)..close));
            at = close + 1;
        }
    }

    /// <summary>Removes a label, and says where its value lies.</summary>
    private static Range? Take(List<(Range Name, Range Value)> found, string line, string name)
    {
        for (int i = 0; i < found.Count; i++)
        {
            if (!line.AsSpan()[found[i].Name].SequenceEqual(name.AsSpan()))
                continue;
            var value = found[i].Value;
            found.RemoveAt(i);
            return value;
        }

        return null;
    }

    private static (string Name, string Value)[] Labels(
        string line,
        List<(Range Name, Range Value)> found,
        LabelCache<string> names
    )
    {
        var labels = new (string, string)[found.Count];
        for (int i = 0; i < labels.Length; i++)
            labels[i] = (names.Get(line.AsSpan()[found[i].Name]), Unescaped(line[found[i].Value]));
        return labels;
    }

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
    /// <param name="written">Its labels in the order of its first line.</param>
    private sealed class Parts(HistogramSeries series, (string Name, string Value)[] written)
    {
        public HistogramSeries Series => series;

        public decimal? Sum { get; set; }

        public decimal? Total { get; set; }

        public List<(decimal? Edge, decimal Count)> UpTo { get; } = new(12);

        public static Parts Find(Dictionary<string, Parts> all, string name, (string Name, string Value)[] labels)
        {
            (string Name, string Value)[] sorted = [.. labels];
            Array.Sort(sorted, (a, b) => string.CompareOrdinal(a.Name, b.Name));
            var key = new StringBuilder(name, 128);
            foreach (var label in sorted)
                key.Append('\0').Append(label.Name).Append('\0').Append(label.Value);
            string text = key.ToString();
            return all.TryGetValue(text, out var known)
                ? known
                : all[text] = new(new(name, sorted) { Unit = HistogramSeries.UnitInName(name) }, labels);
        }

        /// <summary>Whether a line plainly belongs to this series, which spares looking it up.</summary>
        [MethodImpl(Jit.Hot)]
        public bool Is(string name, string line, List<(Range Name, Range Value)> found)
        {
            bool isSame = name == series.Name && found.Count == written.Length && !line.Contains('\\');
            for (int i = 0; isSame && i < written.Length; i++)
                isSame =
                    line.AsSpan()[found[i].Name].SequenceEqual(written[i].Name.AsSpan())
                    && line.AsSpan()[found[i].Value].SequenceEqual(written[i].Value.AsSpan());
            return isSame;
        }

        [MethodImpl(Jit.Hot)]
        public void Add(decimal? edge, decimal? count)
        {
            if (
                edge == decimal.MinValue
                || count is not ({ } whole and >= 0 and < 1e18m)
                || decimal.Truncate(whole) != whole
            )
                series.Fault ??= series.Invalid(
                    "has an edge that is no number, or a count that is no whole number. Scrape it again"
                );
            else
                UpTo.Add((edge, whole));
        }

        /// <param name="usual">The buckets of the last series, and then those of this one.</param>
        public HistogramSeries Finish(ref Bucket[]? usual)
        {
            try
            {
                if (series.Fault is null)
                    series.Points.Add(series.Cumulative(UpTo, Sum, Total, usual: usual));
                usual = series.Points is [var point] ? point.Buckets : usual;
            }
            catch (ConvStatException fault)
            {
                series.Fault = fault;
            }

            return series;
        }
    }
}
