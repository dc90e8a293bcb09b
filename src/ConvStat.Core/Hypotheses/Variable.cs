using System.Numerics;
using ConvStat.Samples;

namespace ConvStat.Hypotheses;

/// <summary>One term of a sum, sampled or known, with its coefficient applied.</summary>
/// <param name="Values">The values that occur, in increasing order.</param>
/// <param name="Counts">The counts behind the probabilities; null for a known distribution.</param>
internal sealed record Variable(string Name, decimal[] Values, double[] Probabilities, long[]? Counts)
{
    /// <summary>The sample size, or 0 for a known distribution.</summary>
    public long Size { get; } = Counts?.Sum() ?? 0;

    /// <summary>The exact weights of a known distribution, where a rank is wanted.</summary>
    public BigInteger[]? ExactWeights { get; init; }

    /// <summary>The sample's blocks, over these values.</summary>
    public SampleBlocks? Blocks => Tally?.Blocks;

    /// <summary>The mean less the least value, which stays accurate however large the values are.</summary>
    public double MeanAboveLeast => Probabilities.Select((p, j) => p * AboveLeast(j)).Sum();

    private SortedTally<decimal>? Tally { get; init; }

    public static Variable Of(DiscreteSample sample, long coefficient = 1) =>
        sample.Size > 0
            ? Of(
                sample.Name,
                coefficient == 1 ? sample.Tally : sample.Tally.Map(DiscreteSample.Order, value => value * coefficient)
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

    public double AboveLeast(int index) => (double)(Values[index] - Values[0]);

    /// <summary>The mean of a power of the distance from the mean.</summary>
    public double CentralMoment(int power)
    {
        double mean = MeanAboveLeast;
        return Probabilities.Select((p, j) => p * Math.Pow(AboveLeast(j) - mean, power)).Sum();
    }

    /// <summary>A sampled variable with every value above the ceiling moved onto it.</summary>
    public Variable Capped(decimal ceiling) =>
        Values[^1] <= ceiling ? this : Of(Name, Tally!.Map(DiscreteSample.Order, value => Math.Min(value, ceiling)));

    private static Variable Of(string name, SortedTally<decimal> tally) =>
        new(name, tally.Values, Array.ConvertAll(tally.Counts, count => (double)count / tally.Size), tally.Counts)
        {
            Tally = tally,
        };
}
