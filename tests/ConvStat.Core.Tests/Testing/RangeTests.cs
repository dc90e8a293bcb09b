using ConvStat.Calibration;
using ConvStat.Hypotheses;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

public class RangeTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Random_histograms_raise_few_alarms_and_their_sums_show_a_hidden_stage(int layout)
    {
        var random = new Random(layout);
        var designs = Enumerable
            .Range(0, 30)
            .Select(_ => RangeDesign.Draw(random, RangeDesign.Layouts[layout].Edges, hasSums: true))
            .ToList();
        Assert.InRange(designs.Count(design => design.Test(random, () => 500).Rejected), 0, 3);
        Assert.InRange(designs.Count(design => design.Test(random, () => 1500, 0.5).Rejected), 28, 30);
        Assert.InRange(
            designs
                .Take(10)
                .SelectMany(design => design.Percentiles(random, () => 1000))
                .Count(each => each.Estimate.Lower > each.Truth || each.Estimate.Upper < each.Truth),
            0,
            1
        );
    }

    [Theory]
    [InlineData("A + B")]
    [InlineData("A - 2 * B")]
    [InlineData("max(A, B) + 3")]
    [InlineData("repeat(3, A) + slowest(4, B)")]
    public void The_interval_of_ranges_holds_that_of_the_exact_values(string side) =>
        Gen.Select(Gen.Long[0, 9].Array[30], Gen.Long[0, 9].Array[30], Gen.Int[2, 12])
            .ForAll(
                test =>
                {
                    var formula = FormulaParser.Parse([side], ["A", "B"]);
                    DiscreteSample[] exact = [Sample(test.Item1, name: "A"), Sample(test.Item2, name: "B")];
                    var buckets = new Buckets([
                        .. Enumerable
                            .Range(0, 15)
                            .Select(i => new Bucket(
                                i * test.Item3,
                                (i + 1) * test.Item3,
                                HasLower: true,
                                HasUpper: false
                            )),
                    ]);
                    var ofRanges =
                        (IEnumerable<ConvolutionPercentile>)
                            RangeTest
                                .Estimate(
                                    formula.Bind([.. exact.Select(sample => sample.InBuckets(buckets))]),
                                    null,
                                    [10, 50, 90],
                                    JobControl.None
                                )
                                .Values;
                    Assert.All(
                        new SumEstimate(formula.Bind(exact), null, JobControl.None).Values([10, 50, 90]).Zip(ofRanges),
                        pair =>
                            Assert.InRange(
                                pair.First,
                                pair.Second.Lower ?? decimal.MinValue,
                                pair.Second.Upper ?? decimal.MaxValue
                            )
                    );
                },
                25
            );
}
