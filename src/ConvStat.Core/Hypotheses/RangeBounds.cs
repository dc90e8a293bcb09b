using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Hypotheses;

/// <summary>
/// Exact sides that stand in for sides of ranges. A side rises or falls with each of its variables, so it lies between
/// the one with every value at the edge that makes it lowest, and the one with every value at the other edge.
/// </summary>
internal sealed class RangeBounds
{
    /// <summary>A bucket without an upper edge ends at this many times the greatest value of any side, which stands for infinity.</summary>
    private const int OpenFactor = 4;

    /// <summary>Edges that would need more points than this are rounded outward.</summary>
    private const int MostPoints = 100_000;

    /// <summary>To interpolate, a bucket's count is spread over this many values.</summary>
    private const int Parts = 16;

    private readonly decimal step;

    public RangeBounds(params SideModel[] sides)
    {
        decimal greatest = sides.Max(side => Math.Max(Math.Abs(side.Least), Math.Abs(side.Greatest)));
        bool isOpen = sides.SelectMany(side => side.Samples).Any(IsOpen);
        step = AutomaticStep.PowerOfTenBelow(
            (double)greatest * (isOpen ? OpenFactor : 2) * sides.Max(side => side.Variables.Count) / MostPoints * 10
        );
        Infinity = isOpen ? Up(OpenFactor * greatest) : decimal.MaxValue;
    }

    /// <summary>A side that reaches this has no upper bound.</summary>
    public decimal Infinity { get; }

    /// <summary>Whether a sample has values in a bucket without an upper edge.</summary>
    public static bool IsOpen(DiscreteSample sample) =>
        sample.Size > 0 && sample.Buckets?.Of(sample.Tally.Values[^1]).Upper is null && sample.Buckets is not null;

    /// <param name="sign">1 for the highest that the side could be, and -1 for the lowest.</param>
    public SideModel Bound(SideModel side, int sign) =>
        side.Rebound(
                (sample, i) =>
                    sample.WithExact(
                        sample.Buckets is not { } buckets
                            ? sample.Tally
                            : sample.Tally.Map(DiscreteSample.Order, value =>
                                Edge(side, i, buckets.Of(value), sign * Math.Sign(side.Formula!.Terms[i].Coefficient))
                            )
                    )
            )
            .Rounded(sign > 0 ? Up : Down);

    /// <summary>The side with each value in the middle of its bucket.</summary>
    public SideModel Middle(SideModel side) =>
        (
            side.Counts.Count == 0
                ? side
                : side.Rebound(
                    (sample, i) =>
                        side.Counts.Contains(i)
                            ? sample.WithExact(sample.Tally.Map(DiscreteSample.Order, Math.Floor))
                            : sample
                )
        ).Rounded(Nearest);

    /// <summary>The side with each bucket's values spread evenly over it. Those of an open one stay at its lower edge.</summary>
    public SideModel Interpolated(SideModel side) =>
        side.Rebound(
                (sample, i) =>
                    sample.WithExact(
                        SortedTally<decimal>.Of(
                            DiscreteSample.Order,
                            from entry in sample.Tally.Entries
                            let bucket = sample.Buckets?.Of(entry.Value) ?? Bucket.Exactly(entry.Value)
                            from part in Enumerable.Range(0, sample.Buckets is null ? 1 : Parts)
                            let value = bucket.Lower
                                + ((bucket.Upper ?? bucket.Lower) - bucket.Lower) * (2 * part + 1) / (2 * Parts)
                            select (side.Counts.Contains(i) ? Math.Round(value) : value, entry.Count)
                        )
                    )
            )
            .Rounded(Nearest);

    /// <summary>One percentile, from those of the three sides. The interval holds wherever the values lie in their buckets.</summary>
    public (decimal Value, decimal? Lower, decimal? Upper) Percentile(
        decimal interpolated,
        decimal? ofLowest,
        decimal? ofHighest
    ) =>
        (
            Math.Max(ofLowest ?? decimal.MinValue, Math.Min(ofHighest ?? decimal.MaxValue, interpolated)),
            ofLowest <= -Infinity / 2 ? null : ofLowest,
            ofHighest >= Infinity / 2 ? null : ofHighest
        );

    private decimal Edge(SideModel side, int index, Bucket bucket, int sign)
    {
        if (!side.Counts.Contains(index))
            return sign < 0
                ? bucket.Lower
                : bucket.Upper
                    ?? Infinity
                        / (
                            Math.Abs(side.Formula!.Terms[index].Coefficient)
                            * TimeUnits.Factor(side.Samples[index].Unit, side.Unit)
                        );
        return sign < 0
            ? Math.Ceiling(bucket.Lower)
            : Math.Floor(
                bucket.Upper
                    ?? throw new ConvStatException(
                        ErrorId.RangesNotSupported,
                        $"'{side.Samples[index].Name}' gives a number of draws, and its last range has no end, so the side has none either. Give that range an end, as in 5-20."
                    )
            );
    }

    private decimal Up(decimal value) => Math.Ceiling(Math.Round(value / step, 6)) * step;

    private decimal Down(decimal value) => Math.Floor(Math.Round(value / step, 6)) * step;

    public decimal Nearest(decimal value) => Decimals.RoundTo(value, step);
}
