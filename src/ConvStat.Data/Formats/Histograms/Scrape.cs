using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>Gathers the lines of a scrape into series. The lines of a series may come in any order, so all are held until the end.</summary>
internal sealed class Scrape
{
    private readonly Dictionary<SeriesKey, Parts> all = [];
    private readonly LabelCache<Edge?> edges = new(Edge.Of);
    private readonly LabelCache<string> texts = new(Unescaped);
    private readonly LabelCache<(string Name, string Part)> metrics = new(PrometheusText.Split);
    private readonly List<(Range Name, Range Value)> found = [];
    private Parts? current;

    // The last bucket's line, before and after its edge. It is null where the last line was no bucket.
    private string? before;
    private string after = "";

    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<char> line, long number)
    {
        // A bucket of the same series as the last line differs from it only in its edge and its count.
        if (
            before is not null
            && line.StartsWith(before.AsSpan())
            && line[before.Length..].IndexOf('"') is >= 0 and int length
            && line[(before.Length + length)..].StartsWith(after.AsSpan())
        )
        {
            current!.Add(
                edges.Get(line.Slice(before.Length, length)),
                ValueIn(line[(before.Length + length + after.Length)..])
            );
            return;
        }

        // A name that has other signs than letters, such as the dots of OpenTelemetry's, stands in quotes among the labels.
        bool isQuoted = line is ['{', '"', ..];
        int end = isQuoted ? 2 + line[2..].IndexOf('"') : line.IndexOfAny('{', ' ', '\t');
        if (end < (isQuoted ? 2 : 1) || line[0] == '#')
            return;
        var (name, part) = metrics.Get(line[(isQuoted ? 2 : 0)..end]);
        int brace = line.Length - line[end..].TrimStart().Length;
        found.Clear();
        if ((isQuoted || (line[brace] == '{' && !IsNative(line[brace..]))) && (end = FindLabels(line, brace + 1)) < 0)
            throw FileSource.Malformed(
                $"Line {TextFormat.Of(number)} has labels that cannot be read: {TextFormat.Quote(line.ToString())}. Scrape the metrics again."
            );
        Range? edge = Take(line, "le");
        bool isSummary = part.Length == 0 && Take(line, "quantile") is not null,
            isNative = IsNative(line[end..].TrimStart());
        before = null;
        if (part.Length == 0 && !isSummary && !isNative)
            return;
        current = PartsOf(name, line);
        if (isSummary || isNative)
            current.Series.Fault ??= PrometheusText.Unreadable(current.Series, isSummary);
        (current.Sum, current.Total) = (
            part == "_sum" ? ValueIn(line[end..]) : current.Sum,
            part == "_count" ? ValueIn(line[end..]) : current.Total
        );
        if (part == "_bucket" && edge is null && Take(line, "vmrange") is not null)
            current.Series.Fault ??= current.Series.Invalid(
                "has VictoriaMetrics's buckets, which are not read. Query it with prometheus_buckets() around its name"
            );
        if (part != "_bucket" || edge is not { } at)
            return;
        (before, after) = (line[..at.Start].ToString(), line[at.End..end].ToString());
        current.Add(edges.Get(line[at]), ValueIn(line[end..]));
    }

    [MethodImpl(Jit.Hot)]
    public List<HistogramSeries> Finish()
    {
        var (finished, upTo, usual) = (
            new List<HistogramSeries>(),
            new List<(decimal? Edge, decimal Count)>(),
            default(Bucket[])
        );
        foreach (var parts in all.Values)
        {
            var series = parts.Series;
            if (parts.UpTo.Count == 0 && series.Fault is null)
                continue;
            finished.Add(series);
            upTo.Clear();
            foreach (var (edge, count) in parts.UpTo)
                upTo.Add((edge.Value, count));
            try
            {
                if (series.Fault is null)
                    series.Points.Add(series.Cumulative(upTo, parts.Sum, parts.Total, usual: usual));
                usual = series.Points is [var point] ? point.Buckets : usual;
            }
            catch (ConvStatException fault)
            {
                series.Fault = fault;
            }
        }

        return finished;
    }

    /// <summary>A native histogram has its parts in braces, each after a colon, where a label has an equals sign.</summary>
    private static bool IsNative(ReadOnlySpan<char> value) =>
        value is ['{', ..] && value.IndexOfAny(':', '=') is >= 0 and int at && value[at] == ':';

    private static string Unescaped(string value) =>
        value.Contains('\\')
            ? Regex.Replace(value, @"\\(.)", escape => escape.Value[1] == 'n' ? "\n" : escape.Groups[1].Value)
            : value;

    /// <summary>The number that a line has after its labels. A time or an exemplar may follow it.</summary>
    [MethodImpl(Jit.Hot)]
    private static decimal? ValueIn(ReadOnlySpan<char> rest)
    {
        rest = rest.TrimStart();
        rest = rest.IndexOfAny(' ', '\t') is >= 0 and int space ? rest[..space] : rest;
        return NumberText.IsPlain(rest, out long mantissa, out int scale)
            ? Decimals.Of(mantissa, scale)
            : PrometheusText.EdgeOf(rest.ToString());
    }

    /// <summary>Notes where each label's name and value lie, without their quotes.</summary>
    /// <returns>The place after the closing brace, or -1 where the labels cannot be read.</returns>
    [MethodImpl(Jit.Hot)]
    private int FindLabels(ReadOnlySpan<char> line, int at)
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
    private Range? Take(ReadOnlySpan<char> line, string name)
    {
        for (int i = 0; i < found.Count; i++)
        {
            if (!line[found[i].Name].SequenceEqual(name.AsSpan()))
                continue;
            var value = found[i].Value;
            found.RemoveAt(i);
            return value;
        }

        return null;
    }

    /// <summary>The series of the labels that were just found.</summary>
    [MethodImpl(Jit.Hot)]
    private Parts PartsOf(string name, ReadOnlySpan<char> line)
    {
        var labels = new (string Name, string Value)[found.Count];
        for (int i = 0; i < labels.Length; i++)
            labels[i] = (texts.Get(line[found[i].Name]), texts.Get(line[found[i].Value]));
        Array.Sort(labels, static (a, b) => string.CompareOrdinal(a.Name, b.Name));
        var key = new SeriesKey(name, labels);
        return all.TryGetValue(key, out var known)
            ? known
            : all[key] = new(new(name, labels) { Unit = HistogramSeries.UnitInName(name) }, current?.UpTo.Count ?? 0);
    }

    /// <summary>The upper edge of a bucket, which all series share. Its value is null for +Inf.</summary>
    private sealed record Edge(decimal? Value)
    {
        public static Edge? Of(string text) =>
            PrometheusText.EdgeOf(text) is { } number ? new(number)
            : RangeText.IsInfinite(text) ? new(Value: null)
            : null;
    }

    private readonly record struct SeriesKey(string Name, (string Name, string Value)[] Labels)
    {
        [MethodImpl(Jit.Hot)]
        public bool Equals(SeriesKey other) => Name == other.Name && Labels.AsSpan().SequenceEqual(other.Labels);

        [MethodImpl(Jit.Hot)]
        public override int GetHashCode()
        {
            int hash = Name.GetHashCode();
            foreach (var label in Labels)
                hash = unchecked((31 * hash) + label.Value.GetHashCode());
            return hash;
        }
    }

    /// <summary>The lines of one series, as far as they have been read.</summary>
    /// <param name="buckets">How many it is likely to have.</param>
    private sealed class Parts(HistogramSeries series, int buckets)
    {
        public HistogramSeries Series => series;

        public decimal? Sum { get; set; }

        public decimal? Total { get; set; }

        public List<(Edge Edge, long Count)> UpTo { get; } = new(Math.Min(buckets, 64));

        [MethodImpl(Jit.Hot)]
        public void Add(Edge? edge, decimal? count)
        {
            if (edge is null || count is not ({ } whole and >= 0 and < 1e18m) || decimal.Truncate(whole) != whole)
                series.Fault ??= series.Invalid(
                    "has an edge that is no number, or a count that is no whole number. Scrape it again"
                );
            else
                UpTo.Add((edge, (long)whole));
        }
    }
}
