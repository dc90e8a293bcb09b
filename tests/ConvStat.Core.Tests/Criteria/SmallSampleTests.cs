using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Criteria;

public class SmallSampleTests
{
    private static readonly TestOptions WithinTenPercent = Default with { Within = new(0, 0.1m) };

    [Fact]
    public void The_means_decide_by_Welch_s_test_with_a_share_of_alpha()
    {
        // By SciPy: 2 / 0.6 * t.sf(5 / sqrt(0.46 + 1.06 + 0.4^2 / 4), Welch's degrees of freedom).
        var result = ConvolutionTest.Equality(Of(2, 3, 3, 4, 6), Of(6, 7, 9, 9, 12), Default);
        Close(0.01057968146523214 * 0.5 / 0.6, result.PValue, 1e-9);
        Assert.Equal(("Mean", "Lower"), (result.DecidedBy, result.Finding));
        Assert.False(
            ConvolutionTest.Equality(Of(2, 3, 3, 4, 6), Of(6, 7, 9, 9, 12), Default with { Unordered = true }).Rejected
        );
    }

    [Theory]
    [InlineData(10, 12, 14, 16, 19)]
    [InlineData(10, 10, 10, 19, 19)]
    [InlineData(10, 10, 10, 10, 10)]
    [InlineData(1, 1, 1, 1, 1)]
    public void A_doubling_without_overlap_is_beyond_the_allowance(params int[] values)
    {
        var (before, after) = (Of(values), Of([.. values.Select(value => 2 * value)]));
        Assert.Equal("Higher", ConvolutionTest.Equality(after, before, WithinTenPercent).Finding);
        Assert.Equal("Lower", ConvolutionTest.Equality(before, after, WithinTenPercent).Finding);
        Assert.False(ConvolutionTest.Equality(after, before, Default with { Within = new(0, 1.1m) }).Rejected);
    }

    [Fact]
    public void A_larger_shift_is_never_harder_to_find() =>
        Gen.Int[100, 130]
            .Array[5, 12]
            .ForAll(
                values =>
                    Assert.All([Default, WithinTenPercent], options =>
                        Assert.All([2, 10, 100, 1000], factor =>
                            Assert.True(
                                ConvolutionTest
                                    .Equality(Of([.. values.Select(value => factor * value + 1)]), Of(values), options)
                                    .Rejected
                            )
                        )
                    ),
                20
            );

    [Fact]
    public void Three_experiments_can_show_a_large_effect()
    {
        var (control, treated) = (
            Clusters([30, 20, 10], [25, 25, 10], [28, 20, 12]),
            Clusters([0, 0, 31, 20, 9], [0, 0, 24, 25, 11], [0, 0, 30, 18, 12])
        );
        Assert.Equal(
            ("Different", 3),
            ConvolutionTest.Equality(treated, control, Default) is var result
                ? (result.Conclusion, result.Blocks)
                : default
        );
        Fails(ErrorId.TooFewBlocks, () => ConvolutionTest.Equality(Clusters([5, 5]), Clusters([4, 6]), Default));

        static SideModel Clusters(params long[][] counts) => SideModel.Of([Blocked(counts, BlockKind.Cluster)]);
    }

    private static SideModel Of(params int[] values) =>
        SideModel.Of([new DiscreteSample("X", null, values.Select(value => ((decimal)value, 1L)))]);
}
