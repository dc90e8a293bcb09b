using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Numerics;
using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

public class SubIndependenceTests
{
    public static TheoryData<int> Cases => Reference.Indexes("subIndependence");

    [Theory, MemberData(nameof(Cases))]
    public void Matches_the_reference(int index)
    {
        var reference = Reference.Case("subIndependence", index);
        var tally = reference["tuples"].As<decimal[][]>().Zip(reference["counts"].As<long[]>()).ToList();
        Reference.Matches(reference["regularized"], Run(tally, new(MethodCatalog.Regularized)));
        if (reference["wald"] is { } wald)
            Reference.Matches(wald, Run(tally, new(MethodCatalog.Wald)));
    }

    [Fact]
    public void For_two_flags_Wald_is_Pearson_s_test_of_independence()
    {
        foreach (var method in new[] { MethodCatalog.Wald, MethodCatalog.Pearson })
        {
            var result = Run(Table([30, 10], [20, 40]), new(method));
            Close(50.0 / 3, result.Statistic, 1e-12);
            Assert.Equal(1, result.DegreesOfFreedom);
        }
    }

    [Fact]
    public void A_dependent_table_can_be_sub_independent()
    {
        var table = Table([1000, 2000, 0], [0, 1000, 2000], [2000, 0, 1000]);
        Assert.True(Run(table, new(MethodCatalog.Pearson)).Rejected);
        Close(1, Run(table, new(MethodCatalog.Regularized)).PValue, 1e-9);
        Close(1, Run(table, new(MethodCatalog.Wald)).PValue, 1e-9);
    }

    [Fact]
    public void Permutations_approach_Fisher_s_exact_test()
    {
        // The lady tasting tea: 34 of the 70 arrangements are as extreme as three right out of four.
        foreach (var method in TestMethods)
            Close(34.0 / 70, Run(Table([3, 1], [1, 3]), new(method) { Permutations = 20_000 }).PValue, 0, 0.015);
    }

    [Fact]
    public void A_resampled_p_value_is_never_zero() =>
        Assert.Equal(0.01, Run(Table([500, 0], [0, 500]), new(MethodCatalog.Regularized) { Permutations = 99 }).PValue);

    [Fact]
    public void One_varying_variable_leaves_nothing_to_test()
    {
        foreach (var method in TestMethods)
        {
            var result = Run(Table([5, 7, 9]), new(method));
            Assert.Equal(1, result.PValue);
            Assert.Contains("nothing to test", Assert.Single(result.Warnings));
        }
    }

    [Fact]
    public void The_corollary_as_printed_rejects_too_seldom_for_two_coins()
    {
        var random = new RandomStream(1, 0);
        int published = 0,
            corrected = 0;
        for (int i = 0; i < 4000; i++)
        {
            long first = Variates.Binomial(ref random, 1000, 0.5),
                a = Variates.Binomial(ref random, first, 0.5),
                b = Variates.Binomial(ref random, 1000 - first, 0.5);
            var table = Table([a, first - a], [b, 1000 - first - b]);
            published += Run(table, new(MethodCatalog.Wald) { AsPublished = true }).Rejected ? 1 : 0;
            corrected += Run(table, new(MethodCatalog.Wald)).Rejected ? 1 : 0;
        }
        Close(0.015, published / 4000.0, 0, 0.007);
        Close(0.05, corrected / 4000.0, 0, 0.012);
    }

    [Fact]
    public void Every_p_value_is_a_probability() =>
        Gen.Select(Gen.Int[0, 3].Select(value => (decimal)value * value).Array[3], Gen.Long[1, 9])
            .Array[1, 12]
            .ForAll(tally =>
            {
                foreach (var method in TestMethods)
                {
                    Assert.InRange(Run(tally, new(method) { AsPublished = tally.Length % 2 == 0 }).PValue, 0, 1);
                    Assert.InRange(Run(tally, new(method) { Permutations = 9, BinWidth = 4 }).PValue, 0.1, 1);
                }
            });

    private static List<(decimal[], long)> Table(params long[][] rows) =>
        [.. rows.SelectMany((row, r) => row.Select((count, c) => (new decimal[] { r, c }, count)))];

    private static ConvolutionTestResult Run(IReadOnlyList<(decimal[] Tuple, long)> tally, TestOptions options)
    {
        string[] names = [.. tally[0].Tuple.Select((_, i) => $"X{i}")];
        return SubIndependenceTest.Run(new(names, null, tally), Formula.SumOf(names), options);
    }
}
