using System.Globalization;
using ConvStat.Numerics;

namespace ConvStat.Samples;

/// <summary>What makes a sample one of ranges. Its tally has each bucket's middle, and any other value in it is exact.</summary>
/// <param name="All">In order and apart.</param>
/// <param name="Means">
/// Where the exact sums are known: the same observations, each counted as the mean of those that were reported with it.
/// So sums merge, and split over time, as any tally does.
/// </param>
internal sealed record Buckets(Bucket[] All, SortedTally<decimal>? Means = null)
{
    /// <summary>The bucket that holds a value, or the value itself where none does.</summary>
    public Bucket Of(decimal value)
    {
        var (low, high) = (0, All.Length);
        while (low < high)
            (low, high) = All[(low + high) / 2].Lower <= value ? ((low + high) / 2 + 1, high) : (low, (low + high) / 2);
        return low > 0 && All[low - 1].Contains(value) ? All[low - 1]
            : low > 1 && All[low - 2].Contains(value) ? All[low - 2]
            : Bucket.Exactly(value);
    }

    /// <summary>The buckets that hold those of all the samples. Null where every sample is exact.</summary>
    public static Buckets? Common(IReadOnlyList<DiscreteSample> samples) =>
        samples.Any(sample => sample.Buckets is not null)
            ? new(Bucket.Joined(samples.SelectMany(sample => sample.Buckets?.All ?? [])))
            : null;

    /// <summary>The means of several samples together. An exact sample is its own. Null where any lacks its sums.</summary>
    public static SortedTally<decimal>? MeansOf(IReadOnlyList<DiscreteSample> samples) =>
        samples.All(sample => sample.Means is not null)
            ? SortedTally<decimal>.Merge([.. samples.Select(sample => sample.Means!)], out _)
            : null;

    public Buckets Times(decimal factor) =>
        new(
            Array.ConvertAll(All, bucket =>
                bucket with
                {
                    Lower = bucket.Lower * factor,
                    Upper = bucket.Upper * factor,
                }
            ),
            Means?.Map(DiscreteSample.Order, mean => mean * factor)
        );

    /// <summary>The stored form: the buckets, and then the means' values, counts and blocks, if there are any.</summary>
    public string?[] ToText() =>
        [
            string.Join(" ", All),
            .. Means is null
                ? []
                : (string?[])
                    [
                        string.Join(" ", Means.Values.Select(mean => TextFormat.Of(Decimals.Trim(mean)))),
                        string.Join(" ", Means.Counts.Select(count => TextFormat.Of(count))),
                        Means.Blocks?.Kind.ToString(),
                        Means.Blocks is null ? null : BlockText.Write(Means.Blocks),
                    ],
        ];

    public static Buckets Parse(string[] parts)
    {
        try
        {
            Bucket[] all = Array.ConvertAll(parts[0].Split(' '), text =>
                Bucket.Parse(text) ?? throw new FormatException()
            );
            if (Bucket.Joined(all).Length != all.Length)
                throw new FormatException();
            if (parts.Length == 1)
                return new(all);
            decimal[] means = Array.ConvertAll(parts[1].Split(' '), text =>
                decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture)
            );
            long[] counts = Array.ConvertAll(parts[2].Split(' '), text =>
                long.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture)
            );
            return new(
                all,
                means.Length == counts.Length
                    ? new(
                        DiscreteSample.Order,
                        means,
                        counts,
                        parts.Length == 3
                            ? null
                            : BlockText.Read(parts[3], parts[4], counts) ?? throw new FormatException()
                    )
                    : throw new FormatException()
            );
        }
        catch (Exception fault) when (fault is FormatException or OverflowException or IndexOutOfRangeException)
        {
            throw new ConvStatException(
                ErrorId.InvalidSample,
                "A stored sample is damaged: its ranges cannot be read. Tally or export it again.",
                fault
            );
        }
    }
}
