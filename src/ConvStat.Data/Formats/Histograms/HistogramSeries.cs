using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>The counts of a series at one time.</summary>
/// <param name="Counts">Each bucket's own.</param>
/// <param name="Time">In milliseconds since 1970, where it is known.</param>
internal sealed record HistogramPoint(Bucket[] Buckets, long[] Counts, decimal? Sum, long? Time = null)
{
    /// <summary>What a counter has gained since an earlier point. One that has fallen was reset, and has gained all that it has.</summary>
    public HistogramPoint Since(HistogramPoint earlier)
    {
        var before = earlier
            .Buckets.Zip(earlier.Counts, (bucket, count) => (bucket, count))
            .Where(each => each.count > 0)
            .ToDictionary(each => each.bucket, each => each.count);
        long[] gained =
        [
            .. Counts.Select((count, i) => count - (before.TryGetValue(Buckets[i], out long had) ? had : 0)),
        ];
        return gained.Any(count => count < 0) || gained.Sum() != Counts.Sum() - earlier.Counts.Sum()
            ? this
            : this with
            {
                Counts = gained,
                Sum = Sum - earlier.Sum,
            };
    }
}

/// <summary>One histogram with one set of labels. Each point holds only the observations since the one before.</summary>
/// <param name="Name">Empty where a query has dropped it.</param>
internal sealed record HistogramSeries(string Name, IReadOnlyList<(string Name, string Value)> Labels)
{
    public string? Unit { get; init; }

    public List<HistogramPoint> Points { get; } = new(1);

    /// <summary>Why it cannot be read, which matters only if it is wanted.</summary>
    public ConvStatException? Fault { get; set; }

    /// <summary>The unit that a name such as <c>request_duration_seconds</c> ends in.</summary>
    public static string? UnitInName(string name) =>
        name[(name.LastIndexOf('_') + 1)..] switch
        {
            "seconds" => "s",
            "milliseconds" => "ms",
            "microseconds" => "us",
            "nanoseconds" => "ns",
            "bytes" => "bytes",
            _ => null,
        };

    public ConvStatException Invalid(string fault) =>
        new(
            ErrorId.InvalidHistogram,
            $"The series {Regex.Replace($"{Name}{{{TextFormat.List(Labels.Select(label => $"{label.Name}={TextFormat.Quote(label.Value)}"), 8)}}}", @"\p{Cc}", " ")} {fault}."
        );

    /// <summary>Refuses a sum that no values in these buckets could have. A query's counts are rounded, so some room is left.</summary>
    [MethodImpl(Jit.Hot)]
    public void CheckSum()
    {
        var (sum, least, greatest, size) = (0.0, 0.0, 0.0, 0.0);
        foreach (var point in Points)
        {
            sum += (double)(point.Sum ?? 0);
            for (int i = 0; point.Sum is not null && i < point.Counts.Length; i++)
            {
                if (point.Counts[i] == 0)
                    continue;
                size += point.Counts[i];
                least += point.Counts[i] * (double)point.Buckets[i].Lower;
                greatest += point.Counts[i] * ((double?)point.Buckets[i].Upper ?? double.PositiveInfinity);
            }
        }

        double room = 0.1 + 2 / size;
        if (size > 0 && (sum < least - room * Math.Abs(least) || sum > greatest + room * Math.Abs(greatest)))
            throw Invalid(
                "has a sum that values in its buckets cannot have. Check that the file is whole, that the sum is in the edges' unit, and that no value is negative. Without the sum, the buckets are read alone"
            );
    }

    /// <summary>A point from Prometheus's cumulative counts. An infinite edge is null.</summary>
    /// <param name="total">What the series gives as its count, if it does.</param>
    /// <param name="usual">The buckets of another point, which this one shares if its edges are the same.</param>
    [MethodImpl(Jit.Hot)]
    public HistogramPoint Cumulative(
        List<(decimal? Edge, decimal Count)> upTo,
        decimal? sum,
        decimal? total,
        long? time = null,
        Bucket[]? usual = null
    )
    {
        bool isUsual = usual?.Length == upTo.Count;
        for (int i = 0; isUsual && i < upTo.Count; i++)
            isUsual = usual![i].Upper == upTo[i].Edge;
        if (!isUsual)
            upTo.Sort((a, b) => (a.Edge ?? decimal.MaxValue).CompareTo(b.Edge ?? decimal.MaxValue));
        if (upTo is not [.., (null, var all)])
            throw Invalid(
                "has no bucket for +Inf, so its greatest values are missing. Include that bucket, and check that the file is whole"
            );
        var (buckets, counts, below) = (isUsual ? usual! : new Bucket[upTo.Count], new long[upTo.Count], 0L);
        for (int i = 0; i < counts.Length; i++)
        {
            below += counts[i] = (long)Math.Round(upTo[i].Count) - below;
            if (!isUsual)
                buckets[i] = RangeText.UpTo(i == 0 ? null : upTo[i - 1].Edge, upTo[i].Edge);
            if (!isUsual && i > 0 && upTo[i].Edge == upTo[i - 1].Edge)
                throw Invalid("has one bucket twice. Give each scrape a file of its own");
            if (counts[i] < 0)
                throw Invalid(
                    $"is not cumulative: its count falls in the bucket {buckets[i]}. Each bucket must also count those below it"
                );
        }

        return total is { } given && Math.Round(given) != Math.Round(all)
            ? throw Invalid(
                $"has the count {TextFormat.Of(given)}, but {TextFormat.Of(all)} in its buckets. Scrape it again, or query both at the same time"
            )
            : new(buckets, counts, sum, time);
    }
}
