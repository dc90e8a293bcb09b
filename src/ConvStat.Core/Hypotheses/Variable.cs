using System.Numerics;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Hypotheses;

/// <summary>One term of a sum, sampled or known, with its coefficient applied.</summary>
/// <param name="Values">The values that occur, in increasing order.</param>
/// <param name="Counts">The counts behind the probabilities; null for a known distribution.</param>
internal sealed record Variable(string Name, decimal[] Values, double[] Probabilities, long[]? Counts)
{
    private double? mean;
    private decimal? divisor;
    private Widening? widened;

    /// <summary>The sample size, or 0 for a known distribution.</summary>
    public long Size { get; } = Counts?.Sum() ?? 0;

    /// <summary>The exact weights of a known distribution, where a rank is wanted.</summary>
    public BigInteger[]? ExactWeights { get; init; }

    /// <summary>The sample's blocks, over these values.</summary>
    public SampleBlocks? Blocks => Tally?.Blocks;

    /// <summary>The mean less the least value, which stays accurate however large the values are.</summary>
    public double MeanAboveLeast => mean ??= Vectors.Dot(Probabilities, AboveLeast);

    /// <summary>The greatest number of which every value is a multiple. It is 0 where they are all 0.</summary>
    public decimal Divisor => divisor ??= Values.Aggregate(0m, (step, value) => Decimals.Gcd(value, step));

    /// <summary>Each value less the least.</summary>
    public double[] AboveLeast => field ??= Array.ConvertAll(Values, value => (double)(value - Values[0]));

    private SortedTally<decimal>? Tally { get; init; }

    public static Variable Of(DiscreteSample sample, decimal coefficient = 1) =>
        sample.Size > 0
            ? Of(
                sample.Name,
                (
                    coefficient == 1
                        ? sample.Tally
                        : sample.Tally.Map(DiscreteSample.Order, value => value * coefficient)
                ).Widened(1)
            )
            : throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"'{sample.Name}' has no observations. Every variable needs at least one value that is not missing."
            );

    public static Variable Of(string name, DiscreteDistribution distribution) =>
        new(
            name,
            [.. distribution.Values.Where((_, i) => distribution.Probabilities[i] > 0)],
            [.. distribution.Probabilities.Where(p => p > 0)],
            null
        );

    /// <summary>The least value that has this share of the observations at or below it.</summary>
    public decimal Quantile(double share) => Values[Vectors.Quantile(Probabilities, share)];

    /// <summary>The mean of an even power of the distance from the mean.</summary>
    [MethodImpl(Jit.Hot)]
    public double CentralMoment(int power)
    {
        double sum = 0,
            middle = MeanAboveLeast;
        for (int j = 0; j < Probabilities.Length; j++)
            sum +=
                Probabilities[j]
                * (
                    AboveLeast[j] - middle is var distance && power == 2
                        ? distance * distance
                        : Math.Pow(distance, power)
                );
        return sum;
    }

    /// <summary>The observations in one run: their number, and the sums of their distances from the mean and of those squared.</summary>
    [MethodImpl(Jit.Hot)]
    public (long Count, double Sum, double Squares) In(Runs runs, int run)
    {
        var (count, sum, squares, middle, values) = (0L, 0.0, 0.0, MeanAboveLeast, AboveLeast);
        for (var (at, end) = runs.BlocksIn(run, Blocks!); at < end; at++)
        {
            var block = Blocks!.Blocks[at];
            count += block.Size;
            for (int j = 0; j < block.Indexes.Length; j++)
            {
                double distance = values[block.Indexes[j]] - middle;
                (sum, squares) = (sum + distance * block.Counts[j], squares + distance * distance * block.Counts[j]);
            }
        }
        return (count, sum, squares);
    }

    /// <summary>A sampled variable with every value above the ceiling moved onto it. A known one stays as it is.</summary>
    public Variable Capped(decimal ceiling) =>
        Tally is null || Values[^1] <= ceiling ? this : Mapped(value => Math.Min(value, ceiling));

    /// <summary>A sampled variable with each value replaced.</summary>
    public Variable Mapped(Converter<decimal, decimal> map) => Of(Name, Tally!.Map(DiscreteSample.Order, map));

    /// <inheritdoc cref="SortedTally{T}.During"/>
    /// <returns>Null where no observation is left.</returns>
    public Variable? During(Func<long, long, bool> keeps) =>
        Tally!.During(keeps) is { Size: > 0 } kept ? Of(Name, kept) : null;

    /// <summary>A sampled variable in blocks that are at least so wide.</summary>
    public Variable Widened(long least)
    {
        // The scan asks for the same blocks once for each direction.
        if (widened?.Least != least || !ReferenceEquals(widened.Of, this))
            widened = new(this, least, Tally!.Widened(least) is var wider && wider == Tally ? this : Of(Name, wider));
        return widened.Wider;
    }

    public static Variable Of(string name, SortedTally<decimal> tally) =>
        new(name, tally.Values, Array.ConvertAll(tally.Counts, count => (double)count / tally.Size), tally.Counts)
        {
            Tally = tally,
        };

    private sealed class Widening(Variable of, long least, Variable wider)
    {
        public Variable Of => of;

        public long Least => least;

        public Variable Wider => wider;
    }
}
