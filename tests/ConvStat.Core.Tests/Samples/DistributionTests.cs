using ConvStat.Samples;
using MathNet.Numerics.Distributions;

namespace ConvStat.Tests.Samples;

public class DistributionTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(2.5)]
    [InlineData(5000)]
    public void Poisson_matches_MathNet_and_ends_where_its_tail_is_negligible(double mean)
    {
        var poisson = Families.Poisson(mean);
        int last = poisson.Values.Count - 1;
        for (int k = 0; k < last; k++)
            Close(Poisson.PMF(mean, k), poisson.Probabilities[k], 1e-9, 1e-300);
        Assert.True(Enumerable.Range(last + 1, 2000).Sum(k => Poisson.PMF(mean, k)) < 1e-12);
        Assert.True(poisson.Probabilities[last] >= 1e-12);
        Assert.True(poisson.OpenEnded);
    }

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(7, 0)]
    [InlineData(7, 1)]
    [InlineData(3000, 0.3)]
    public void Binomial_matches_MathNet(int trials, double p) =>
        Assert.All(Families.Binomial(trials, p).Probabilities, (actual, k) =>
            Close(Binomial.PMF(p, trials, k), actual, 1e-9, 1e-300)
        );

    [Fact]
    public void Geometric_counts_failures()
    {
        var geometric = Families.Geometric(0.25);
        Assert.Equal([0.25, 0.1875], geometric.Probabilities.Take(2));
        Assert.Equal(96, geometric.Values[^1]);
        Close(3, geometric.Mean, 1e-9);
        Close(12, geometric.Variance, 1e-8);
    }

    [Fact]
    public void A_family_past_the_limit_is_refused()
    {
        Fails(ErrorId.TooManyValues, () => Families.Geometric(1e-9));
        Fails(ErrorId.TooManyValues, () => Families.Poisson(1e300));
        Fails(ErrorId.TooManyValues, () => Families.Uniform(0, 1_000_000));
    }

    [Fact]
    public void Samples_that_overflow_together_do_not_merge() =>
        Fails(ErrorId.NumberTooLarge, () => DiscreteSample.Merge([Sample([long.MaxValue]), Sample([1])]));
}
