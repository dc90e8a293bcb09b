using ConvStat.Calibration;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Criteria;

public class RandomDesignTests
{
    [Fact]
    public void No_random_design_has_many_false_alarms() =>
        Assert.All(Enumerable.Range(0, 40).Select(seed => RandomDesign.Draw(new(seed))), design =>
            Assert.All(["Fit", "Equality"], test => Assert.InRange(design.Rate(test, design.Total, 600), 0, 0.12))
        );

    [Theory]
    [InlineData("Fit")]
    [InlineData("Equality")]
    public void A_wide_term_that_was_measured_seldom_raises_no_more_alarms(string test)
    {
        var design = new RandomDesign(
            [
                [.. Families.Poisson(0.1).Probabilities],
                [.. Families.Poisson(5).Probabilities],
            ],
            [500, 10],
            1000
        );
        Assert.InRange(design.Rate(test, design.Total, 4000), 0.01, 0.07);
    }

    [Fact]
    public void The_simulated_test_of_the_means_rejects_as_often_as_the_test_itself() =>
        Assert.All(Enumerable.Range(0, 6).Select(seed => new Random(seed)), random =>
        {
            var design = RandomDesign.Draw(random) is var drawn
                ? drawn with
                {
                    Sizes = Array.ConvertAll(drawn.Sizes, size => 5 + size % 40),
                    TotalSize = 30,
                }
                : null;
            double[] faulty = design.Faulty();
            double tested = Enumerable
                .Range(0, 400)
                .Average(_ =>
                    ConvolutionTest
                        .Equality(
                            SideModel.Of([
                                .. design.Terms.Zip(design.Sizes, (term, size) =>
                                    RandomDesign.Sample(random, "X", term, size)
                                ),
                            ]),
                            SideModel.Of([RandomDesign.Sample(random, "Y", faulty, 30)]),
                            new(MethodCatalog.Mean)
                        )
                        .Rejected
                        ? 1.0
                        : 0
                );
            Close(tested, design.Rate("Equality", faulty, 4000, MethodCatalog.Mean), 0, 0.08);
        });

    [Fact]
    public void The_interval_of_the_mean_holds_for_rare_events()
    {
        var random = new Random(1);
        int misses = Enumerable
            .Range(0, 300)
            .Count(_ =>
                ConvolutionTest
                    .Equality(
                        SideModel.Of([Flag(0.01, 2000), Flag(0.01, 2000)]),
                        SideModel.Of([Flag(0.02, 40)]),
                        Default
                    )
                    .Data.MeanIsClear
            );
        Assert.InRange(misses, 0, 21);

        DiscreteSample Flag(double p, int size) => RandomDesign.Sample(random, "X", [1 - p, p], size);
    }
}
