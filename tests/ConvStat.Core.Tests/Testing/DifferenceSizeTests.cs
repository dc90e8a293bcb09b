using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

/// <summary>The order of the cells, the gap, the intervals and the conclusions.</summary>
public class DifferenceSizeTests
{
    private static readonly Gen<long[][]> WideSides = Gen.Long[0, 40]
        .Array[1, 90]
        .Where(counts => counts.Sum() > 0)
        .Array[1, 2];

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, Reference.Verdicts["tests"].AsArray().Count)];

    [Theory, MemberData(nameof(Cases))]
    public void Matches_the_reference(int index)
    {
        var reference = Reference.Verdicts["tests"][index];
        var result = Reference.Run(reference, Default);
        Reference.Matches(reference["ordered"], result);
        Reference.Matches(reference["unordered"], Reference.Run(reference, Default with { Unordered = true }));
        Reference.MatchesGap(reference["gap"], result);
        Close(
            reference["toleranceP"].As<double>(),
            Reference.Run(reference, Default with { Tolerance = reference["tolerance"].As<double>() }).PValue,
            1e-6,
            1e-300
        );

        var estimate = new SumEstimate(Sum(reference["left"].As<long[][]>()), null, JobControl.None);
        Assert.NotEmpty(reference["percentiles"].AsArray());
        foreach (var each in reference["percentiles"].AsArray())
        {
            var expected = (each["value"].As<decimal>(), each["lower"].As<decimal?>(), each["upper"].As<decimal?>());
            var compared = result.Percentiles.Single(percentile => percentile.Percent == each["percent"].As<double>());
            var alone = estimate.Percentiles([compared.Percent])[0];
            Assert.Equal(expected, (compared.Left, compared.LeftLower, compared.LeftUpper));
            Assert.Equal(expected, (alone.Value, alone.Lower, alone.Upper));
        }
    }

    [Fact]
    public void The_mean_s_interval_is_Welch_s()
    {
        // Student's sleep data, for which R's t.test gives -3.3654832 to 0.2054832.
        decimal[] first = [0.7m, -1.6m, -0.2m, -1.2m, -0.1m, 3.4m, 3.7m, 0.8m, 0, 2],
            second = [1.9m, 0.8m, 1.1m, 0.1m, -0.1m, 4.4m, 5.5m, 1.6m, 4.6m, 3.4m];
        var result = ConvolutionTest.Equality(Model(first), Model(second), Default);
        Close(-3.3654832, result.MeanDifferenceLower.Value, 1e-7);
        Close(0.2054832, result.MeanDifferenceUpper.Value, 1e-6);
        Assert.Null(ConvolutionTest.Equality(Model([1]), Model(second), Default).MeanDifferenceLower);

        static SideModel Model(decimal[] values) =>
            SideModel.Of([new DiscreteSample("X", null, values.Select(value => (value, 1L)))]);
    }

    [Fact]
    public void Pearson_pools_the_ends_of_an_infinite_family()
    {
        var result = ConvolutionTest.Fit(
            Sum([124, 46, 20, 8, 2]),
            Families.Poisson(0.59),
            false,
            new(MethodCatalog.Pearson)
        );
        Close(0.0024605, result.PValue, 3e-5);
        Assert.Equal((3m, true), (result.Cells[^1].From, result.Cells[^1].OpenEnded));

        var far = ConvolutionTest.Fit(
            SideModel.Of([Sample([5, 10, 20, 10, 5], 24, 3)]),
            Families.Poisson(30),
            false,
            new(MethodCatalog.Pearson)
        );
        Assert.Equal((0m, 19m, 42m), (far.Cells[0].From, far.Cells[0].To, far.Cells[^1].From));
    }

    [Fact]
    public void The_gap_lies_within_its_bounds_and_a_larger_tolerance_never_lowers_the_p_value() =>
        Gen.Select(WideSides, WideSides, Gen.Double[0.001, 0.5], Gen.OneOfConst(0.05, 0.001, 0.9))
            .ForAll(test =>
            {
                var (left, right, tolerance, alpha) = test;
                var tight = ConvolutionTest.Equality(
                    Sum(left),
                    Sum(right),
                    Default with
                    {
                        Tolerance = tolerance,
                        Alpha = alpha,
                    }
                );
                var loose = ConvolutionTest.Equality(
                    Sum(left),
                    Sum(right),
                    Default with
                    {
                        Tolerance = 1.5 * tolerance,
                        Alpha = alpha,
                    }
                );
                Assert.InRange(tight.Gap.Value, tight.GapLower.Value, tight.GapUpper.Value);
                Assert.InRange(loose.PValue, tight.PValue, 1);
                Assert.Equal(tight.GapLower > tolerance, tight.Rejected);
                Assert.DoesNotContain("NaN", tight.Verdict);
            });

    [Fact]
    public void Swapping_shifting_and_scaling_change_no_conclusion() =>
        Gen.Select(WideSides, WideSides, Gen.OneOfConst<double?>(null, 0.1, 0.4), Gen.Int[-99, 99])
            .ForAll(test =>
            {
                var (left, right, tolerance, shift) = test;
                var options = Default with { Tolerance = tolerance };
                var original = ConvolutionTest.Equality(Sum(left), Sum(right), options);
                foreach (
                    var other in new[]
                    {
                        ConvolutionTest.Equality(Sum(right), Sum(left), options),
                        ConvolutionTest.Equality(Moved(left), Moved(right), options),
                    }
                )
                {
                    Assert.Equal(original.Conclusion, other.Conclusion);
                    Close(original.PValue, other.PValue, 1e-6, 1e-300);
                    Close(original.GapUpper.Value, other.GapUpper.Value, 1e-8);
                }

                SideModel Moved(long[][] side) =>
                    SideModel.Of([.. side.Select((counts, i) => Sample(counts, i == 0 ? shift : 0, 0.25m))]);
            });

    [Theory]
    [InlineData(3, 3, null, "TooFewData", "only 4 observations")]
    [InlineData(500, 500, null, "NoDifferenceFound", "at most")]
    [InlineData(500_000, 520_000, null, "Different", "50% of X is above 0, against 51% of X")]
    [InlineData(500_000, 520_000, 0.02, "Equivalent", "within the tolerance of 2 points")]
    [InlineData(50, 52, 0.02, "Inconclusive", "More data")]
    [InlineData(5000, 9000, 0.02, "Different", "The gap is at least")]
    public void The_conclusion_follows_the_data_and_the_tolerance(
        long left,
        long right,
        double? tolerance,
        string conclusion,
        string words
    )
    {
        var result = ConvolutionTest.Equality(
            Sum([left < 5 ? 1 : left, left]),
            Sum([left, right]),
            Default with
            {
                Tolerance = tolerance,
            }
        );
        Assert.Equal((conclusion, conclusion == "Different"), (result.Conclusion, result.Rejected));
        Assert.Contains(words, result.Verdict);
    }

    [Theory]
    [InlineData("hidden stage", "on average than X + X", "A stage may be missing")]
    [InlineData("correlated", "The means add up, but X varies more", "rise together")]
    [InlineData("slow tail", "in the tail", "outside the stages")]
    [InlineData("timeout", "at one value", "timeout")]
    [InlineData("spike", "at one value", "default value")]
    public void The_verdict_names_the_fault(string fault, string what, string cause)
    {
        var design = Reference
            .Load("everyday.json")
            .AsArray()
            .Single(each => each["name"].As<string>() == $"two latencies, 200, {fault}");
        var result = ConvolutionTest.Equality(Sum(Counts("left")), Sum(Counts("right")), OfTimes);
        Assert.Contains(what, result.Verdict);
        Assert.Contains(cause, result.Verdict);

        long[][] Counts(string side) =>
            [
                .. design[side]
                    .As<double[][]>()
                    .Select(weights => weights.Select(p => (long)Math.Round(p * 20_000)).ToArray()),
            ];
    }

    [Fact]
    public void A_slowest_hundredth_that_triples_is_found_in_the_tail()
    {
        double[] latencies =
        [
            .. Enumerable
                .Range(0, 100_000)
                .Select(i => Math.Round(MathNet.Numerics.Distributions.LogNormal.InvCDF(4, 0.6, (i + 0.5) / 1e5))),
        ];
        var result = ConvolutionTest.Equality(
            Model(latencies.Select((ms, i) => i < 99_000 ? ms : 3 * ms)),
            Model(latencies),
            Default
        );
        Assert.InRange(result.PValue, 0, 1e-10);
        Assert.Contains("in the tail", result.Verdict);

        static SideModel Model(IEnumerable<double> values) =>
            SideModel.Of([new DiscreteSample("X", null, values.Select(value => ((decimal)value, 1L)))]);
    }

    [Fact]
    public void Sums_of_more_than_28_digits_are_refused()
    {
        Fails(ErrorId.NumberTooLarge, () =>
            Grid.Of([SideModel.Of([Sample([2], 1e20m), Sample([1, 1], 1e-10m, 1e-10m)])])
        );
        Fails(ErrorId.NumberTooLarge, () => Grid.Of([SideModel.Of([Sample([2], 1e20m), Sample([2], 1e-10m)])]));
    }
}
