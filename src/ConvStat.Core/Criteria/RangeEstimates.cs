using ConvStat.Convolution;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Criteria;

/// <summary>What is known about two sides where some of their values are known only as ranges.</summary>
internal sealed class RangeEstimates
{
    /// <summary>For the variance of a mean, the values of an open bucket count as at least this many times its lower edge.</summary>
    private const int OpenFactor = 3;

    private readonly SideEstimates lowest,
        highest;

    /// <param name="estimate">Compares two exact sides.</param>
    public RangeEstimates(Roles roles, RunNoise? noise, Func<Roles, SideEstimates> estimate)
    {
        (Roles, Bounds) = (roles, new(roles.Left, roles.Right));
        (lowest, highest) = (estimate(Placed(-1)), estimate(Placed(1)));
        if (
            roles.Left.Samples.Concat(roles.Right.Samples).All(sample => sample.Means is not null)
            && roles is { Left.Tree: null, Right.Tree: null }
        )
        {
            Means = new(OfMeans(roles.Left), OfMeans(roles.Right));
            var between = MeanDifference.Estimate(
                Means.Left,
                Means.Right,
                Means.Variables.All(each => each.Size == 0 || each.Blocks is not null) ? noise : null
            );
            var within = MeanDifference.Welch(between.Value, [.. Noise(roles.Left), .. Noise(roles.Right)]);
            Sums =
                between.Variance > within.Variance ? between
                : between.Variance is null ? null
                : within;
        }

        Roles Placed(int sign) =>
            new(Bounds.Bound(roles.Left, sign * roles.Sign), Bounds.Bound(roles.Right, -sign * roles.Sign));
        static SideModel OfMeans(SideModel side) => side.Rebound((sample, _) => sample.WithExact(sample.Means!));
    }

    /// <summary>The sides as they were given.</summary>
    public Roles Roles { get; }

    public RangeBounds Bounds { get; }

    /// <summary>The sides with each value counted as the mean that was reported with it. Null unless all sums are known.</summary>
    public Roles? Means { get; }

    /// <summary>The exact difference of the means, with the most variance that the buckets allow. Null without the sums.</summary>
    public MeanDifference? Sums { get; }

    /// <summary>Whether the sides are one variable each in the same buckets, which can be compared as they are.</summary>
    public Buckets? SharedBuckets { get; init; }

    /// <summary>The interval of the difference of the means, wherever the values lie. Null where it has no end.</summary>
    public (double Lower, double Upper)? MeanInterval =>
        !IsOpen && lowest.MeanInterval is var (a, b) && highest.MeanInterval is var (c, d)
            ? (Math.Min(a, c), Math.Max(b, d))
            : null;

    /// <summary>Whether some values have no upper edge, so that only sums can give a mean.</summary>
    public bool IsOpen => Bounds.Infinity < decimal.MaxValue;

    /// <summary>The placing of the values that is least in a direction. A difference that it still shows is certain.</summary>
    public SideEstimates Least(Direction direction) => direction == Direction.Higher ? lowest : highest;

    /// <summary>The placing that goes furthest in a direction. An allowance that it still keeps is certain.</summary>
    public SideEstimates Most(Direction direction) => direction == Direction.Higher ? highest : lowest;

    /// <summary>The bucket that hides most, and an edge that would halve it.</summary>
    public EdgeToAdd Widest() =>
        (
            from sample in Roles.Left.Samples.Concat(Roles.Right.Samples)
            where sample.Buckets is not null
            from entry in sample.Tally.Entries
            let bucket = sample.Buckets!.Of(entry.Value)
            let upper = bucket.Upper ?? 2 * OpenFactor * bucket.Middle
            orderby (double)((upper - bucket.Lower) * TimeUnits.Factor(sample.Unit, Roles.Unit))
                * entry.Count
                / sample.Size descending
            select new EdgeToAdd(
                sample.Name,
                (double)entry.Count / sample.Size,
                bucket.Lower,
                bucket.Upper,
                (decimal)Decimals.ToDigits((double)bucket.Middle, 2) is var round
                && bucket.Contains(round)
                && round != bucket.Upper
                    ? round
                    : bucket.Middle,
                sample.Unit
            )
        ).First();

    /// <summary>
    /// For each variable, the most variance that its mean could have. The values spread most where all begin at their lower
    /// edges, and the rest of their sum moves the highest ones to their upper edges.
    /// </summary>
    private static IEnumerable<(double Variance, double Degrees)> Noise(SideModel side) =>
        side.Samples.Select(
            (sample, i) =>
            {
                double mean = sample.Mean!.Value,
                    factor = (double)(side.Formula!.Terms[i].Coefficient * TimeUnits.Factor(sample.Unit, side.Unit));
                var held = sample
                    .Tally.Entries.Select(entry =>
                        (Bucket: sample.Buckets?.Of(entry.Value) ?? Bucket.Exactly(entry.Value), entry.Count)
                    )
                    .ToList();

                // What the sum has beyond all the upper edges must lie in the open bucket.
                double open = Math.Max(
                    OpenFactor * (double)held[^1].Bucket.Lower,
                    (mean * sample.Size - held.Sum(each => (double)(each.Bucket.Upper ?? 0) * each.Count))
                        / held[^1].Count
                );
                double rest = mean * sample.Size - held.Sum(each => (double)each.Bucket.Lower * each.Count),
                    squares = 0;
                foreach (var (bucket, count) in Enumerable.Reverse(held))
                {
                    double lower = (double)bucket.Lower,
                        width = ((double?)bucket.Upper ?? open) - lower,
                        moved = width > 0 ? Math.Max(0, Math.Min(count, rest / width)) : 0;
                    rest -= moved * width;
                    squares += (count - moved) * Math.Pow(lower - mean, 2) + moved * Math.Pow(lower + width - mean, 2);
                }

                return (
                    factor * factor * squares / sample.Size / Math.Max(1, sample.Size - 1),
                    Math.Max(1, sample.Size - 1.0)
                );
            }
        );
}
