using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Criteria;

public class MeanTests
{
    private static readonly TestOptions Means = new(MethodCatalog.Mean);

    [Fact]
    public void The_method_Mean_is_Welch_s_test()
    {
        // By SciPy's ttest_ind with equal_var=False.
        var result = ConvolutionTest.Equality(Of(2, 3, 3, 4, 6), Of(6, 7, 9, 9, 12), Means);
        Close(-4.055535528269063, result.Statistic, 1e-9);
        Close(0.004952704374185328, result.PValue, 1e-8);
        Close(6.9215098861593765, result.DegreesOfFreedom, 1e-9);
        var lower = ConvolutionTest.Equality(
            Of(2, 3, 3, 4, 6),
            Of(6, 7, 9, 9, 12),
            Default with
            {
                Direction = Direction.Lower,
            }
        );
        Close(result.PValue / 2, lower.PValue, 1e-9);
    }

    [Fact]
    public void Its_interval_leaves_out_0_exactly_where_it_rejects() =>
        Gen.Select(SideCounts, SideCounts)
            .ForAll(each =>
            {
                var result = Equality(each.Item1, each.Item2, MethodCatalog.Mean);
                Assert.Equal(result.Rejected, result.Data.MeanIsClear);
            });

    [Fact]
    public void Replicates_are_tested_by_their_differences()
    {
        // The differences are -1, -1.5 and -3. By SciPy's ttest_1samp.
        var result = ConvolutionTest.Equality(
            Clusters([4, 4], [0, 6], [0, 0, 9]),
            Clusters([0, 5, 5], [0, 0, 3, 3], [0, 0, 0, 0, 0, 2]),
            Means
        );
        Close(-3.05085107923876, result.Statistic, 1e-9);
        Close(0.09273529127344522, result.PValue, 1e-8);
        Assert.Equal([-1, -1.5, -3], result.Clusters.Select(cluster => Math.Round(cluster.MeanDifference, 9)));
        Assert.Equal([8L, 10], result.Clusters[0].SampleSizes);
    }

    [Fact]
    public void Terms_are_added_within_each_experiment()
    {
        long[][] term =
            [.. Enumerable.Range(0, 30).Select(i => i % 2 == 0 ? new long[] { 20, 20 } : [0, 0, 0, 20, 20])],
            total =

            [
                .. Enumerable
                    .Range(0, 30)
                    .Select(i => i % 2 == 0 ? new long[] { 10, 20, 10 } : [0, 0, 0, 0, 0, 0, 10, 20, 10]),
            ];
        var parts = SideModel.Of([Blocked(term, BlockKind.Cluster), Blocked(term, BlockKind.Cluster)]);
        Assert.Equal("NoDifferenceFound", ConvolutionTest.Equality(parts, Clusters(total), Default).Conclusion);

        // The same means with another spread.
        long[][] wider = [.. total.Select(row => row.Select(count => count == 20 ? 0 : 2 * count).ToArray())];
        Assert.Equal("Shape", ConvolutionTest.Equality(parts, Clusters(wider), Default).DecidedBy);
    }

    [Fact]
    public void Two_experiments_speak_for_themselves_only()
    {
        var result = ConvolutionTest.Equality(
            Clusters([20, 20], [0, 20, 20]),
            Clusters([0, 20, 20], [0, 0, 0, 20, 20]),
            Default
        );
        Assert.True(result.Rejected);
        Assert.Contains(result.Warnings, warning => warning.Contains("those two only"));
    }

    [Fact]
    public void Forks_that_Welch_s_test_can_judge_are_not_too_few()
    {
        var old = SideModel.Of([
            Blocked(
                [
                    [30],
                    [0, 30],
                    [0, 0, 0, 30],
                    [30],
                    [0, 30],
                ],
                BlockKind.Cluster,
                firstKey: 10
            ),
        ]);
        var result = ConvolutionTest.Equality(
            Clusters([0, 0, 30], [30], [0, 0, 0, 30], [0, 0, 30], [0, 30]),
            old,
            Default
        );
        Assert.Equal(("NoDifferenceFound", null), (result.Conclusion, result.Clusters));
        Assert.DoesNotContain("burst", result.Verdict);
    }

    [Theory]
    [InlineData(0, "Different")]
    [InlineData(0.1, "Different")]
    [InlineData(0.6, "Equivalent")]
    public void The_mean_decides_an_allowance_on_a_flag(double share, string conclusion) =>
        Assert.Equal(
            conclusion,
            ConvolutionTest
                .Equality(Sum([150, 850]), Sum([400, 600]), Default with { Within = new(0, (decimal)share) })
                .Conclusion
        );

    [Fact]
    public void Small_counts_with_the_same_percentiles_are_not_equivalent() =>
        Assert.Equal(
            "Different",
            ConvolutionTest
                .Equality(Sum([50, 500, 450]), Sum([450, 400, 150]), Default with { Within = new(0, 0.1m) })
                .Conclusion
        );

    [Fact]
    public void A_tolerance_can_look_one_way()
    {
        var options = Default with { Tolerance = 0.05, Direction = Direction.Higher };
        Assert.Equal("Different", ConvolutionTest.Equality(Sum([150, 850]), Sum([400, 600]), options).Conclusion);
        Assert.Equal("Equivalent", ConvolutionTest.Equality(Sum([400, 600]), Sum([150, 850]), options).Conclusion);
    }

    [Fact]
    public void A_side_that_draws_more_often_than_it_has_observations_has_too_few()
    {
        var shards = FormulaParser.Parse(["slowest(50, X)"], ["X"]).Bind([Sample(Enumerable.Repeat(1L, 40))]);
        var result = ConvolutionTest.Equality(
            shards,
            SideModel.Of([Sample(Enumerable.Repeat(1L, 300), 5000)]),
            Default
        );
        Assert.NotEqual("NoDifferenceFound", result.Conclusion);
    }

    [Fact]
    public void The_statistic_is_that_of_the_criterion_which_decided()
    {
        var result = ConvolutionTest.Equality(Of(2, 3, 3, 4, 6), Of(6, 7, 9, 9, 12), Default);
        Close(result.PValue, 2 * new StudentT(result.DegreesOfFreedom).Tail(result.Statistic) / 0.6, 1e-9);
    }

    [Fact]
    public void A_plain_excess_suggests_no_repeat() =>
        Assert.All(Enumerable.Range(0, 20).Select(seed => new Random(seed)), random =>
            Assert.DoesNotContain(
                "repeat",
                ConvolutionTest
                    .Equality(
                        SideModel.Of([Drawn(random, 6, 400, "A"), Drawn(random, 14, 300, "B")]),
                        SideModel.Of([Drawn(random, 24.8, 200, "AB")]),
                        Default
                    )
                    .Verdict
            )
        );

    [Fact]
    public void Counts_that_are_spread_out_do_not_have_too_many_zeros() =>
        Assert.Equal(
            "Spread",
            ConvolutionTest.Fit(Sum([7840, 1317, 239, 42, 14, 4, 4, 1]), CountFamily.Poisson, null, Default).Finding
        );

    [Fact]
    public void A_difference_of_separate_samples_gets_a_warning() =>
        Assert.Contains(
            "only the mean",
            Assert.Single(
                new SumEstimate(
                    FormulaParser.Parse(["X - Y"], ["X", "Y"]).Bind([Sample([5, 5]), Sample([5, 5], name: "Y")]),
                    null,
                    JobControl.None
                ).Warnings
            )
        );

    private static DiscreteSample Drawn(Random random, double mean, int size, string name) =>
        new(
            name,
            null,
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(_ => ((decimal)MathNet.Numerics.Distributions.Poisson.Sample(random, mean), 1L)),
            ]
        );

    private static SideModel Clusters(params long[][] counts) => SideModel.Of([Blocked(counts, BlockKind.Cluster)]);

    private static SideModel Of(params int[] values) =>
        SideModel.Of([new DiscreteSample("X", null, values.Select(value => ((decimal)value, 1L)))]);
}
