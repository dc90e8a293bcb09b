using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

public class BlockTests
{
    private static readonly Gen<long[][]> Blocks = Gen.Long[0, 9].Array[3].Where(counts => counts.Sum() > 0).Array[
        1,
        600
    ];

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, Reference.Verdicts["blocks"].AsArray().Count)];

    [Theory, MemberData(nameof(Cases))]
    public void Matches_the_reference(int index)
    {
        var reference = Reference.Verdicts["blocks"][index];
        var kind = reference["kind"].As<string>() == "time" ? BlockKind.Time : BlockKind.Cluster;
        var result = Reference.Run(reference, Default, side =>
            SideModel.Of([.. side.As<long[][][]>().Select(blocks => Blocked(blocks, kind))])
        );
        Assert.Equal(reference["runs"].As<int>(), result.Blocks);
        Close(reference["wholeP"].As<double>(), result.Data.OfDistributions.PValue, 1e-6, 1e-300);
        if (kind == BlockKind.Time)
            Close(reference["p"].As<double>(), result.PValue, 1e-6, 1e-300);
        Close(reference["designEffect"].As<double>(), result.DesignEffect.Value, 1e-7);
        Reference.MatchesGap(reference["gap"], result);

        var plain = Reference.Run(reference, Default, side =>
            SideModel.Of([
                .. side.As<long[][][]>().Select(blocks => new DiscreteSample("X", null, Blocked(blocks).Tally.Entries)),
            ])
        );
        Close(reference["plainP"].As<double>(), plain.Data.OfDistributions.PValue, 1e-6, 1e-300);
        Close(plain.Data.OfDistributions.Value / result.DesignEffect.Value, result.Data.OfDistributions.Value, 1e-9);
        Assert.All(result.Cells.Zip(plain.Cells), pair =>
            Assert.InRange(pair.First.StandardError, pair.Second.StandardError, 1)
        );
        if (!result.Data.IsAboutMeans)
            Assert.InRange(result.MeanDifferenceUpper.Value, plain.MeanDifferenceUpper.Value, double.MaxValue);
    }

    [Fact]
    public void Parts_merge_into_the_blocks_of_the_whole() =>
        Gen.Select(Blocks, Blocks, Gen.Long[-500, 500])
            .ForAll(test =>
            {
                var (first, second, start) = test;
                var whole = Blocked([.. first, .. second], firstKey: start);
                var merged = DiscreteSample.Merge([
                    Blocked(second, firstKey: start + first.Length),
                    Blocked(first, firstKey: start),
                ]);
                Assert.InRange(whole.Tally.Blocks.Blocks.Length, 1, 400);
                Assert.Equal(whole.BlockCounts, merged.BlockCounts);
                Assert.Equal(
                    whole.BlockCounts,
                    BlockText.Write(BlockText.Read("Time", whole.BlockCounts, whole.Counts))
                );
            });

    [Theory]
    [InlineData("Time", "0 0 1; 0 0:1; 1 0:2")]
    [InlineData("Time", "0 0 1; 0 0:1; 9 0:1")]
    [InlineData("Time", "0 0 1; 0 5:2")]
    [InlineData("Time", "0 0 1; 0 0:x")]
    [InlineData("Time", "")]
    [InlineData("Moon", "0 0 1; 0 0:1; 1 0:1")]
    public void Damaged_blocks_are_not_read(string kind, string text) => Assert.Null(BlockText.Read(kind, text, [2]));

    [Fact]
    public void With_equal_runs_the_mean_s_interval_is_that_of_the_runs_means()
    {
        // The runs' means are 0.1, 0.9, 0.2, 0.8 and 0.5, with a standard error of sqrt(0.025); t on 4 degrees is 2.776445.
        var sample = Blocked(
            [
                [90, 10],
                [10, 90],
                [80, 20],
                [20, 80],
                [50, 50],
            ],
            BlockKind.Cluster
        );
        var result = ConvolutionTest.Fit(SideModel.Of([sample]), Known(1, 1), false, Default);
        Close(2.776445 * Math.Sqrt(0.025), result.MeanDifferenceUpper.Value, 1e-6);
        Close(
            Math.Sqrt(0.025),
            new SumEstimate(SideModel.Of([sample]), null, JobControl.None).Points()[0].StandardError,
            1e-9
        );
        Assert.Contains("these 500 observations weigh as much as 10 independent ones", result.Verdict);
    }

    [Fact]
    public void The_timeline_has_each_side_s_mean_where_it_has_data()
    {
        long[][] early =
        [
            [1, 3],
            [2, 2],
            [3, 1],
            [4, 0],
        ];
        var result = ConvolutionTest.Equality(
            SideModel.Of([Blocked(early)]),
            SideModel.Of([Blocked(early, firstKey: 86_400_000)]),
            Default
        );
        Assert.Equal([0.75, 0.5, 0.25, 0, null, null, null, null], result.Timeline.Select(entry => entry.Left));
        Assert.Equal((new DateTime(1970, 1, 2), 0.75), (result.Timeline[4].From, result.Timeline[4].Right));
    }

    [Fact]
    public void Too_few_blocks_are_an_error_and_unusable_ones_a_warning()
    {
        SideModel few = SideModel.Of([
                Blocked([
                    [9, 9],
                    [9, 9],
                    [9, 9],
                ]),
            ]),
            enough = SideModel.Of([
                Blocked([
                    [9, 9],
                    [9, 9],
                    [9, 9],
                    [9, 9],
                ]),
            ]);
        Fails(ErrorId.TooFewBlocks, () => ConvolutionTest.Equality(few, enough, Default));
        Assert.Contains(
            "Only some samples have blocks",
            Assert.Single(ConvolutionTest.Equality(few, Sum([9, 9]), Default).Warnings)
        );
        Assert.Contains(
            "Wald does not use",
            Assert.Single(ConvolutionTest.Equality(few, enough, new(MethodCatalog.Wald)).Warnings)
        );
        var merged = SideModel.Of([DiscreteSample.Merge([few.Samples[0], Sample([9, 9])])]);
        Assert.Contains(
            "Only some samples have blocks",
            Assert.Single(ConvolutionTest.Equality(merged, Sum([9, 9]), Default).Warnings)
        );
    }
}
