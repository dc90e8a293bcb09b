using ConvStat.Contributions;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.Tests.Hypotheses;

public class TreeTests
{
    private static readonly string[] Letters = ["A", "B", "C", "D", "E", "F", "G", "H"];

    public static TheoryData<int> Models => [.. Enumerable.Range(0, Reference.Load("models.json").AsArray().Count)];

    internal static SideModel Bound(string side, params DiscreteSample[] samples)
    {
        var formula = FormulaParser.Parse([side], Letters);
        return formula.Bind([.. formula.VariableNames.Select(name => samples[name[0] - 'A'].With(name, null))]);
    }

    [Theory, MemberData(nameof(Models))]
    public void Estimates_and_standard_errors_match_the_reference(int index)
    {
        var model = Reference.Load("models.json")[index];
        var side = Bound(
            model["side"].As<string>(),
            [.. model["counts"].As<long[][]>().Select(counts => Sample(counts))]
        );
        var points = new SumEstimate(side, null, JobControl.None).Points().ToDictionary(point => (int)point.Value);
        var (probabilities, errors) = (model["probability"].As<double[]>(), model["standardError"].As<double[]>());
        Assert.InRange(points.Keys.Max(), 0, probabilities.Length - 1);
        for (int value = 0; value < probabilities.Length; value++)
        {
            Close(probabilities[value], points.GetValueOrDefault(value)?.Probability ?? 0, 0, 1e-9);
            Close(errors[value], points.GetValueOrDefault(value)?.StandardError ?? 0, 0, 1e-9);
        }
    }

    [Fact]
    public void Random_trees_match_an_enumeration_of_every_outcome() => Assert.All(Enumerable.Range(0, 300), seed =>
        {
            var (random, samples) = (new Random(seed), new List<DiscreteSample>());
            var (text, expected) = Grow(random, samples, 3, isCount: false);
            if (samples.Count is 0 or > 8)
                return;
            var side = Bound(text, [.. samples]);
            var points = new SumEstimate(side, null, JobControl.None).Points();
            Assert.Equal(expected.Keys.Order(), points.Select(point => point.Value));
            Assert.All(points, point => Close(expected[point.Value], point.Probability, 1e-9, 1e-12));
            Close(expected.Sum(each => (double)each.Key * each.Value), side.Mean, 1e-9, 1e-9);
            Assert.Equal(side.Text, Bound(side.Text, [.. samples]).Text);
        });

    [Fact]
    public void A_tree_that_is_a_sum_in_disguise_is_tested_like_the_sum() =>
        Gen.Select(Counts, Counts, Counts)
            .ForAll(
                each =>
                {
                    var (samples, total) = (new[] { Sample(each.Item1), Sample(each.Item2) }, Sum(each.Item3));
                    foreach (var method in (TestMethod[])[MethodCatalog.Regularized, MethodCatalog.Wald])
                    {
                        var plain = ConvolutionTest.Equality(Bound("A + B", samples), total, new(method));
                        var tree = ConvolutionTest.Equality(
                            Bound(method.HasRank ? "min(A + B, 100)" : "repeat(1, A) + slowest(1, B)", samples),
                            total,
                            new(method)
                        );
                        Close(plain.PValue, tree.PValue, 1e-6, 1e-12);
                        Close(plain.GapUpper.Value, tree.GapUpper.Value, 1e-6);
                        Close(plain.MeanDifferenceUpper ?? 0, tree.MeanDifferenceUpper ?? 0, 1e-6, 1e-9);
                    }
                },
                100
            );

    [Fact]
    public void On_a_wide_grid_the_intervals_are_close_to_the_exact_ones()
    {
        var random = new Random(1);
        DiscreteSample[] samples = [Drawn(3000, () => random.Latency(2000)), Drawn(2000, () => random.Latency(1000))];
        double[] percents = [12, 50, 93, 98];
        var (exact, tree) = (Percentiles("A + B"), Percentiles("repeat(1, A) + B"));
        Assert.All(exact.Zip(tree), pair =>
            Close((double)(pair.First.Upper - pair.First.Lower), (double)(pair.Second.Upper - pair.Second.Lower), 0.05)
        );

        List<ConvolutionPercentile> Percentiles(string side) =>
            new SumEstimate(Bound(side, samples), null, JobControl.None).Percentiles(percents);
    }

    [Theory]
    [InlineData("A + B + C", "max(A, B) + C", 1)]
    [InlineData("A + C", "A + repeat(2, C)", 2)]
    public void A_plain_sum_that_is_wrong_suggests_the_right_side(string written, string right, int calls)
    {
        var random = new Random(2);
        DiscreteSample[] stages = [Drawn(900, A), Drawn(700, B), Drawn(800, C)];
        var total = SideModel.Of([Drawn(1000, () => calls == 1 ? Math.Max(A(), B()) + C() : A() + C() + C())]);
        Assert.Contains(
            $"The side '{right}' fits",
            ConvolutionTest.Equality(Bound(written, stages), total, OfTimes).Verdict
        );
        Assert.All(TestMethods.Where(method => method != MethodCatalog.Wald), method =>
            Assert.False(ConvolutionTest.Equality(Bound(right, stages), total, new(method) { BinWidth = 10 }).Rejected)
        );

        double A() => Math.Floor(random.Latency(40));
        double B() => Math.Floor(random.Latency(35));
        double C() => Math.Floor(random.Latency(12));
    }

    [Fact]
    public void A_constant_overhead_suggests_no_other_side()
    {
        var random = new Random(3);
        DiscreteSample[] stages = [Drawn(3000, () => random.Latency(30)), Drawn(3000, () => random.Latency(10))];
        var total = SideModel.Of([Drawn(3000, () => random.Latency(30) + random.Latency(10) + 33)]);
        Assert.DoesNotContain("fits", ConvolutionTest.Equality(Bound("A + B", stages), total, OfTimes).Verdict);
    }

    [Theory]
    [InlineData("2*A", "repeat(2, A)")]
    [InlineData("A + B - C", "Add the control")]
    public void A_side_that_is_too_wide_by_its_writing_is_explained(string side, string words)
    {
        var random = new Random(4);
        DiscreteSample[] samples = [Divisions(3), Divisions(5), Divisions(2)];
        Assert.Contains(
            words,
            ConvolutionTest.Equality(Bound(side, samples), SideModel.Of([Divisions(6)]), Default).Verdict
        );

        DiscreteSample Divisions(double mean) =>
            Drawn(500, () => MathNet.Numerics.Distributions.Poisson.Sample(random, mean));
    }

    [Fact]
    public void A_stage_behind_a_slower_parallel_one_contributes_nothing()
    {
        var side = Bound("max(A, B) + C", Sample([500, 500], 100, 10), Sample([500, 500], 1), Sample([500, 500], 20));
        Assert.Equal(
            [103.5, 0, 20.5],
            new ContributionEstimate(side, null)
                .Compute(null, [50], JobControl.None)
                .Select(each => Math.Round(each.MeanContribution, 9))
        );
    }

    [Fact]
    public void A_number_of_draws_is_never_converted_to_another_unit() =>
        Close(
            2 * 3 + 1000,
            Bound("repeat(A, B) + C", Sample([1], 2).In("s"), Sample([1], 3).In("ms"), Sample([1], 1).In("s")).Mean,
            1e-12
        );

    [Fact]
    public void Pearson_uses_each_observation_once()
    {
        var result = ConvolutionTest.Equality(
            Bound("slowest(8, A)", Sample([50, 35])),
            Sum([5, 20]),
            new(MethodCatalog.Pearson)
        );
        Assert.Equal(85 - 8 * 10, result.Discarded);
    }

    [Fact]
    public void Long_work_stops_when_it_is_cancelled()
    {
        var side = Bound("repeat(A, B)", Sample(Enumerable.Repeat(1L, 100)), Sample(Enumerable.Repeat(1L, 1000)));
        Assert.Throws<OperationCanceledException>(() => new SumEstimate(side, null, new(null, new(canceled: true))));
    }

    private static DiscreteSample Drawn(int size, Func<double> draw) =>
        new("Total", null, Enumerable.Range(0, size).Select(_ => ((decimal)Math.Floor(draw()), 1L)).ToList());

    /// <summary>A random side, and its distribution by going through all pairs of outcomes.</summary>
    private static (string Text, Dictionary<decimal, double> Masses) Grow(
        Random random,
        List<DiscreteSample> samples,
        int depth,
        bool isCount
    )
    {
        int kind = depth == 0 ? random.Next(3) : random.Next(isCount ? 6 : 10);
        if (kind == 0 && random.Next(3) + (isCount ? 0 : 0.5m) is var number)
            return (TextFormat.Of(number), new() { [number] = 1 });
        if (kind <= 2)
        {
            var sample = Sample(
                [random.Next(1, 4), random.Next(3), random.Next(1, 4)],
                isCount ? random.Next(2) : random.Next(-3, 4),
                isCount ? 1 : random.Next(1, 3)
            );
            samples.Add(sample);
            return (
                $"{(char)('A' + samples.Count - 1)}",
                sample.Tally.Entries.ToDictionary(each => each.Value, each => (double)each.Count / sample.Size)
            );
        }

        var first = Grow(
            random,
            samples,
            kind is >= 6 and < 9 ? Math.Min(1, depth - 1) : depth - 1,
            isCount || kind is >= 6 and < 9
        );
        if (kind == 9)
            return ($"-2*({first.Text})", first.Masses.ToDictionary(each => -2 * each.Key, each => each.Value));
        var second = Grow(random, samples, depth - 1, isCount);
        Func<decimal, decimal, decimal> combine = (kind % 3) switch
        {
            0 => decimal.Add,
            1 => Math.Max,
            _ => Math.Min,
        };
        string name = ((string[])["", "max", "min", "repeat", "slowest", "fastest"])[kind - 3];
        return (
            kind == 3 ? $"{first.Text} + {second.Text}" : $"{name}({first.Text}, {second.Text})",
            kind < 6
                ? Joined(first.Masses, second.Masses)
                : Total(
                    from count in first.Masses
                    from each in Draws((int)count.Key)
                    select (each.Key, count.Value * each.Value)
                )
        );

        Dictionary<decimal, double> Draws(int count) =>
            count == 0 ? new() { [0] = 1 } : Enumerable.Repeat(second.Masses, count).Aggregate(Joined);

        Dictionary<decimal, double> Joined(Dictionary<decimal, double> a, Dictionary<decimal, double> b) =>
            Total(from x in a from y in b select (combine(x.Key, y.Key), x.Value * y.Value));

        static Dictionary<decimal, double> Total(IEnumerable<(decimal Value, double Mass)> all) =>
            all.GroupBy(each => each.Value).ToDictionary(same => same.Key, same => same.Sum(each => each.Mass));
    }
}
