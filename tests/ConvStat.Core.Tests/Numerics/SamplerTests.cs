using ConvStat.Numerics;
using ConvStat.Sides;
using ConvStat.Simulation;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ConvStat.Tests.Numerics;

public class SamplerTests
{
    private const int Draws = 400_000;

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(10, 0.8)]
    [InlineData(21, 0.5)]
    [InlineData(300, 0.04)]
    [InlineData(50_000, 0.5)]
    [InlineData(1_000_000_000, 0.3)]
    [InlineData(1_000_000_000, 3e-9)]
    [InlineData(1_000_000_000, 0.99999998)]
    public void Every_count_of_a_sample_is_binomial(int size, double p)
    {
        double[] probabilities = [(1 - p) / 3, p, 2 * (1 - p) / 3];
        foreach (int budget in new[] { 0, 1 << 20 })
        {
            var sampler = new MultinomialSampler(new Addend([0, 1, 2], probabilities, size), budget);
            var random = new RandomStream(7, size);
            var counts = new double[3 * Batch.Size];
            List<long>[] seen =
            [
                [],
                [],
                [],
            ];
            for (int i = 0; i < Draws / Batch.Size; i++)
            {
                sampler.Draw(ref random, counts);
                Assert.Equal((double)size * Batch.Size, counts.Sum());
                for (int at = 0; at < counts.Length; at++)
                    seen[at / Batch.Size].Add((long)counts[at]);
            }
            for (int j = 0; j < 3; j++)
                Follows(seen[j], k => Math.Exp(Binomial.PMFLn(probabilities[j], size, (int)k)));
        }
    }

    [Fact]
    public void A_quadrillion_trials_have_the_right_mean_and_variance()
    {
        var random = new RandomStream(1, 1);
        double[] scores =
        [
            .. Enumerable
                .Range(0, Draws)
                .Select(_ =>
                    (Variates.Binomial(ref random, 1_000_000_000_000_000, 0.25) - 2.5e14) / Math.Sqrt(1.875e14)
                ),
        ];
        Close(0, scores.Average(), 0, 5 / Math.Sqrt(Draws));
        Close(1, scores.Average(z => z * z), 0, 5 * Math.Sqrt(2.0 / Draws));
    }

    [Theory]
    [InlineData(3, 4, 2)]
    [InlineData(10, 30, 39)]
    [InlineData(500, 700, 300)]
    [InlineData(400_000_000, 600_000_000, 250_000_000)]
    public void Draws_without_replacement_are_hypergeometric(int good, int bad, int draws)
    {
        var random = new RandomStream(3, good);
        Follows(
            [.. Enumerable.Range(0, Draws / 4).Select(_ => Variates.Hypergeometric(ref random, good, bad, draws))],
            k =>
                Math.Exp(
                    SpecialFunctions.BinomialLn(good, (int)k)
                        + SpecialFunctions.BinomialLn(bad, draws - (int)k)
                        - SpecialFunctions.BinomialLn(good + bad, draws)
                )
        );
    }

    /// <summary>A chi-square test against exact probabilities, on bins that each expect at least 1% of the draws.</summary>
    private static void Follows(List<long> draws, Func<long, double> probability)
    {
        var tally = draws.CountBy(value => value).ToDictionary();
        double statistic = 0,
            expected = 0,
            observed = 0,
            mass = 0;
        int bins = 0;
        for (long k = draws.Min(), last = draws.Max(); k <= last; k++)
        {
            double p = probability(k);
            (mass, expected, observed) = (mass + p, expected + p * draws.Count, observed + tally.GetValueOrDefault(k));
            if (expected < draws.Count / 100.0 && k < last)
                continue;
            statistic += Math.Pow(observed - expected, 2) / Math.Max(expected, 5);
            (bins, expected, observed) = (bins + 1, 0, 0);
        }
        Close(1, mass, 0, 20.0 / draws.Count);
        Assert.True(ChiSquare.Tail(statistic, bins - 1) > 1e-4, $"Chi-square {statistic} on {bins - 1}.");
    }
}
