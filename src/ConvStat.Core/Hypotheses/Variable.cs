using System.Numerics;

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

    public static Variable Of(DiscreteSample sample, long coefficient = 1)
    {
        if (sample.Size == 0)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"'{sample.Name}' has no observations. Every variable needs at least one value that is not missing."
            );
        var scaled =
            coefficient == 1
                ? sample
                : new DiscreteSample(
                    sample.Name,
                    null,
                    sample.Tally.Select(entry => (entry.Value * coefficient, entry.Count))
                );
        return new(
            sample.Name,
            [.. scaled.Values],
            [.. scaled.Counts.Select(count => (double)count / sample.Size)],
            [.. scaled.Counts]
        );
    }

    public static Variable Of(string name, DiscreteDistribution distribution) =>
        new(
            name,
            [.. distribution.Values.Where((_, i) => distribution.Probabilities[i] > 0)],
            [.. distribution.Probabilities.Where(p => p > 0)],
            null
        );

    /// <summary>A sampled variable with every value above the ceiling moved onto it.</summary>
    public Variable Capped(decimal ceiling) =>
        Values[^1] <= ceiling
            ? this
            : Of(new DiscreteSample(Name, null, Values.Select((value, i) => (Math.Min(value, ceiling), Counts![i]))));
}
