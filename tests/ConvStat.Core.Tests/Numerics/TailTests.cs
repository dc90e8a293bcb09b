using ConvStat.Numerics;

namespace ConvStat.Tests.Numerics;

public class TailTests
{
    public static TheoryData<int> Cases => Reference.Indexes("tails");

    [Theory, MemberData(nameof(Cases))]
    public void Weighted_tail_matches_the_reference(int index)
    {
        var reference = Reference.Case("tails", index);
        Close(
            reference["p"].As<double>(),
            WeightedChiSquare.Tail(reference["quadraticForm"].As<double>(), reference["weights"].As<double[]>()),
            1e-6,
            1e-300
        );
    }

    [Fact]
    public void Equal_weights_give_the_chi_square_tail() =>
        Gen.Select(Gen.OneOfConst(1, 2, 3, 10, 64, 500, 2000), Gen.Double[-12, 0], Gen.Double[-3, 3])
            .ForAll(test =>
            {
                var (count, logWeight, logRatio) = test;
                double weight = Math.Exp(logWeight),
                    x = count * Math.Exp(logRatio * 3 / Math.Sqrt(count));
                Close(
                    ChiSquare.Tail(x, count),
                    WeightedChiSquare.Tail(x * weight, Enumerable.Repeat(weight, count).ToArray()),
                    1e-8,
                    1e-300
                );
            });

    [Fact]
    public void One_pair_of_large_weights_among_many_small_ones_has_its_closed_form()
    {
        // Two unit weights are an exponential variable, whose tail the others multiply by their generating function.
        foreach (double small in new[] { 1e-12, 1e-4, 0.003, 0.01 })
        {
            double x = 1500 * small * 2 + 20;
            Close(
                Math.Exp(-x / 2) * Math.Pow(1 - small, -750),
                WeightedChiSquare.Tail(x, [1, 1, .. Enumerable.Repeat(small, 1500)]),
                1e-8
            );
        }
    }

    [Fact]
    public void Weighted_tail_falls_from_one_to_zero() =>
        Gen.Double[-30, 0]
            .Select(Math.Exp)
            .Array[1, 40]
            .ForAll(
                weights =>
                {
                    double previous = 1;
                    for (double x = 1e-12; x < 1e12; x *= 3)
                    {
                        double tail = WeightedChiSquare.Tail(x, weights);
                        Assert.InRange(tail, 0, previous + 1e-10);
                        previous = tail;
                    }
                    Assert.Equal(0, previous);
                },
                60
            );

    [Theory]
    [InlineData(100, 6, 2.5093035522010566e-19)]
    [InlineData(double.PositiveInfinity, 3, 0)]
    [InlineData(-1e-17, 3, 1)]
    [InlineData(0, 0, 1)]
    public void Chi_square_tail_is_sound_at_the_edges(double statistic, double degrees, double expected) =>
        Close(expected, ChiSquare.Tail(statistic, degrees), 1e-10);

    [Fact]
    public void Critical_value_is_the_textbook_one() => Close(3.841458820694124, ChiSquare.Critical(0.05, 1), 1e-9);
}
