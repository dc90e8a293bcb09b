using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

/// <summary>The expected values are SciPy's.</summary>
public class FamilyTests
{
    /// <summary>R's data set of great discoveries in each year from 1860 to 1959.</summary>
    private static readonly long[] Discoveries = [9, 12, 26, 20, 12, 7, 6, 4, 1, 1, 1, 0, 1];

    [Fact]
    public void Discoveries_are_too_spread_for_a_Poisson()
    {
        var pearson = Fit(Discoveries, CountFamily.Poisson, method: MethodCatalog.Pearson);
        Assert.Equal(("X ~ Poisson(mean 3.1)", 7), (pearson.Hypothesis, pearson.DegreesOfFreedom));
        Close(0.04271103523503889, pearson.PValue, 1e-8);
        var usual = Fit(Discoveries, CountFamily.Poisson);
        Close(0.00015836942856546393, usual.PValue, 1e-6);
        Assert.Equal(("Dispersion", "Spread"), (usual.DecidedBy, usual.Finding));
        Assert.Contains("too wide", usual.Verdict);
    }

    [Fact]
    public void The_estimates_are_those_of_maximum_likelihood()
    {
        var wide = Fit(Discoveries, CountFamily.NegativeBinomial);
        Close(5.459714213231982, wide.Estimates.Size.Value, 1e-6);
        Assert.False(wide.Rejected);
        Close(0.24390243902439027, Fit(Discoveries, CountFamily.Geometric).Estimates.Probability.Value, 1e-12);
        Close(0.25833333333333336, Fit(Discoveries, CountFamily.Binomial, 12).Estimates.Probability.Value, 1e-12);
    }

    [Fact]
    public void Wald_loses_a_degree_of_freedom_for_each_parameter() =>
        Assert.Equal(
            [10, 9],
            new[] { CountFamily.Poisson, CountFamily.NegativeBinomial }.Select(family =>
                Fit(Discoveries, family, method: MethodCatalog.Wald).DegreesOfFreedom
            )
        );

    [Fact]
    public void A_negative_binomial_has_its_probabilities()
    {
        var masses = Families.NegativeBinomial(4, 2.5).Probabilities;
        Assert.All([(0, 0.09174167), (3, 0.14030587), (20, 0.00041004)], each =>
            Close(each.Item2, masses[each.Item1], 0, 1e-8)
        );
        Close(1000 + 1e6 / 0.2, Families.NegativeBinomial(1000, 0.2).Variance, 1e-6);
    }

    [Fact]
    public void Extra_zeros_are_named() =>
        Assert.Equal("Zeros", Fit([62, 7, 15, 20, 20, 16, 10, 6, 3, 2], CountFamily.Poisson).Finding);

    [Fact]
    public void A_negative_binomial_without_extra_spread_is_the_Poisson()
    {
        var result = Fit([12, 30, 32, 18, 8], CountFamily.NegativeBinomial);
        Assert.Equal("Poisson", result.Estimates.Family);
        Assert.Contains("is the Poisson", result.Warnings[0]);
    }

    [Fact]
    public void Data_that_the_family_cannot_have_are_refused()
    {
        Assert.Contains(
            "trials",
            Fails(ErrorId.InvalidValue, () => Fit(Discoveries, CountFamily.Binomial, 10)).Message
        );
        Assert.Contains(
            "every observation",
            Fails(ErrorId.EmptyVariable, () => Fit([40], CountFamily.Poisson)).Message
        );
        foreach (var sample in (DiscreteSample[])[Sample([3, 3], 0, 0.5m), Sample([3, 3], -1)])
            Fails(ErrorId.InvalidValue, () =>
                ConvolutionTest.Fit(SideModel.Of([sample]), CountFamily.Poisson, null, Default)
            );
    }

    [Fact]
    public void Any_counts_give_a_p_value_or_a_clear_error() =>
        SideCounts.ForAll(
            counts =>
                Assert.All(
                    from family in Enum.GetValues<CountFamily>()
                    from method in TestMethods
                    select (family, method),
                    each =>
                    {
                        try
                        {
                            var result = ConvolutionTest.Fit(
                                Sum(counts),
                                each.family,
                                each.family == CountFamily.Binomial ? 12 : null,
                                new(each.method)
                            );
                            Assert.InRange(result.PValue, 0, 1);
                            Assert.DoesNotContain("NaN", result.Verdict);
                        }
                        catch (ConvStatException fault)
                        {
                            Assert.Equal(ErrorId.EmptyVariable, fault.Id);
                        }
                    }
                ),
            60
        );

    [Fact]
    public void Blocks_never_make_a_family_fit_worse()
    {
        var random = new Random(1);
        long[][] blocks =
        [
            .. Enumerable.Range(0, 20).Select(_ => Discoveries.Select(count => count * random.Next(3) + 1).ToArray()),
        ];
        var result = ConvolutionTest.Fit(SideModel.Of([Blocked(blocks)]), CountFamily.NegativeBinomial, null, Default);
        Assert.InRange(result.PValue, Fit([.. Blocked(blocks).Counts], CountFamily.NegativeBinomial).PValue, 1);
        Assert.Equal(20, result.Blocks);
    }

    private static ConvolutionTestResult Fit(
        long[] counts,
        CountFamily family,
        long? trials = null,
        TestMethod method = null
    ) => ConvolutionTest.Fit(Sum(counts), family, trials, new(method ?? MethodCatalog.Regularized));
}
