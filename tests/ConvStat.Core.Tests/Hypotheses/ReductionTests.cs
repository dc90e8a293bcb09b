using ConvStat.Hypotheses;
using ConvStat.Testing;

namespace ConvStat.Tests.Hypotheses;

public class ReductionTests
{
    private static readonly string[] Variables = ["A", "B", "Retry count", "web-01", "2024", "x]y"];

    [Theory]
    [InlineData("a + B", "A + B")]
    [InlineData("2*A - B + 1", "2*A - B + 1")]
    [InlineData(" -a*3-0.50 +- b ", "-3*A - B - 0.5")]
    [InlineData("[retry count]+[web-01]", "[Retry count] + [web-01]")]
    [InlineData("Retry count - A", "[Retry count] - A")]
    [InlineData("web-01", "web-01")]
    [InlineData("2024", "2024")]
    [InlineData("[2024] + 2024 + [x]]y]", "[2024] + [x]]y] + 2024")]
    public void A_side_is_read_and_written_back(string text, string expected) =>
        Assert.Equal(expected, FormulaParser.Parse([text], Variables).ToString());

    [Theory]
    [InlineData("A +")]
    [InlineData("A * B")]
    [InlineData("0.5*A*A")]
    [InlineData("[A")]
    [InlineData("3")]
    [InlineData(" ")]
    public void A_malformed_side_is_refused(string text) =>
        Fails(ErrorId.InvalidExpression, () => FormulaParser.Parse([text], Variables));

    [Fact]
    public void An_unknown_name_lists_the_known_ones() =>
        Assert.Contains(
            "A, B, Retry count",
            Fails(ErrorId.UnknownVariable, () => FormulaParser.Parse(["A + C"], Variables)).Message
        );

    [Fact]
    public void The_grid_is_the_coarsest_lattice_that_holds_both_sides() =>
        Assert.Equal(
            new Grid(0.1m, 0.15m, 5),
            Grid.Of([SideModel.Of([Sample([1, 1, 1], 0.1m, 0.3m)]), SideModel.Of([Sample([1, 1], 0.25m, 0.3m)])])
        );

    [Fact]
    public void A_grid_of_a_million_points_is_the_largest()
    {
        Assert.Equal(1_000_000, Grid.Of([Reaching(999_999)]).Length);
        Assert.Contains("-RoundTo", Fails(ErrorId.GridTooLarge, () => Grid.Of([Reaching(1_000_000)])).Message);

        static SideModel Reaching(decimal last) =>
            SideModel.Of([new DiscreteSample("X", null, [(0, 1), (1, 1), (last, 1)])]);
    }

    [Fact]
    public void The_convolution_equals_brute_force_enumeration() =>
        Gen.Select(
                Gen.Select(Counts, Gen.Long[-3, 3], Gen.OneOfConst(1m, 0.25m, 10m), Gen.Int[-5, 5]).Array[1, 4],
                Gen.Int[-30, 30]
            )
            .ForAll(test =>
            {
                var (terms, tenths) = test;
                DiscreteSample[] samples = [.. terms.Select(term => Sample(term.Item1, term.Item4, term.Item3))];
                IEnumerable<(decimal Value, double Mass)> sums = [(tenths / 10m, 1.0)];
                foreach (var (sample, term) in samples.Zip(terms))
                    sums =
                    [
                        .. from sum in sums
                        from entry in sample.Tally.Entries
                        select (sum.Value + term.Item2 * entry.Value, sum.Mass * entry.Count / sample.Size),
                    ];
                var expected = sums.GroupBy(sum => sum.Value).OrderBy(same => same.Key).ToList();

                var model = new Formula([.. terms.Select(term => ("X", term.Item2))], tenths / 10m).Bind(samples);
                var actual = new SumEstimate(model, null, JobControl.None).Points();
                Assert.Equal(expected.Select(same => same.Key), actual.Select(point => point.Value));
                Assert.All(actual, (point, i) => Close(expected[i].Sum(sum => sum.Mass), point.Probability, 1e-12));
            });

    [Fact]
    public void Standard_errors_are_those_of_the_delta_method()
    {
        // The product of the two proportions, 0.3 of 10 and 0.8 of 20.
        var top = new SumEstimate(Sum([7, 3], [4, 16]), null, JobControl.None).Points()[2];
        Close(Math.Sqrt(0.8 * 0.8 * 0.3 * 0.7 / 10 + 0.3 * 0.3 * 0.8 * 0.2 / 20), top.StandardError, 1e-12);
    }
}
