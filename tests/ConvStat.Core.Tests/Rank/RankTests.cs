using ConvStat.Rank;
using ConvStat.Samples;
using MathNet.Numerics;

namespace ConvStat.Tests.Rank;

public class RankTests
{
    /// <summary>Products of a few small factors, so that roots are often shared.</summary>
    private static readonly Gen<long[]> Factored = Gen.OneOfConst<long[]>([1, 1], [1, 2], [3, 1], [1, 1, 1], [2, 1, 3])
        .Array[1, 3]
        .Select(factors => factors.Aggregate(Multiply));

    public static TheoryData<int> Cases => Reference.Indexes("ranks");

    [Theory, MemberData(nameof(Cases))]
    public void Matches_the_reference(int index)
    {
        var reference = Reference.Case("ranks", index);
        var sides = new[] { reference["left"], reference["right"] }.Where(side => side is not null).ToList();
        var fromCounts = Analyze([.. sides.Select(side => side.As<long[][]>())]);
        var fromProbabilities = CovarianceRank.Analyze(
            [
                .. sides.Select(side =>
                    CovarianceRank.ExactModel(
                        "X",
                        [.. side.As<double[][]>().Select(weights => Known([.. weights.Select(w => w / weights.Sum())]))]
                    )
                ),
            ],
            null,
            JobControl.None
        );
        foreach (var result in new[] { fromCounts, fromProbabilities })
            Assert.Equal(
                (
                    reference["rank"].As<int>(),
                    reference["maxRank"].As<int>(),
                    reference["gcdDegree"].As<int>(),
                    reference["zeroCells"].As<int>(),
                    reference["lowerBound"].As<int?>()
                ),
                (result.Rank, result.MaxRank, result.GcdDegree, result.ZeroCells, result.LowerBound)
            );
    }

    [Fact]
    public void Exact_arithmetic_sees_what_floating_point_cannot()
    {
        var result = Analyze([
            [1_000_000, 1_000_001],
            [1_000_001, 1_000_002],
        ]);
        Assert.Equal((2, 1), (result.Rank, result.NumericRank));
    }

    [Fact]
    public void On_full_supports_the_rank_is_that_of_Theorem_1() =>
        Factored
            .Array[1, 4]
            .ForAll(side =>
            {
                foreach (var result in new[] { Analyze(side), Analyze(side, [.. side.Skip(1).Reverse(), side[0]]) })
                    Assert.Equal(result.MaxRank - result.GcdDegree, result.Rank);
            });

    [Fact]
    public void Coprime_variables_have_the_maximum_rank_of_Corollary_2() =>
        Assert.Equal(
            4,
            Analyze([
                [1, 1],
                [1, 2],
                [1, 1, 1],
            ]).Rank
        );

    [Fact]
    public void The_rank_is_never_below_the_bound_of_Corollary_3() =>
        SideCounts.ForAll(side =>
        {
            foreach (var result in new[] { Analyze(side), Analyze(side, side) })
                Assert.InRange(result.Rank, result.LowerBound.Value, result.MaxRank);
        });

    [Fact]
    public void The_rank_is_the_numeric_rank_where_that_is_well_conditioned()
    {
        int checkedCases = 0;
        Gen.Select(Gen.OneOf(Counts, Factored).Array[1, 3], SideCounts, Gen.Bool)
            .ForAll(
                test =>
                {
                    var result = test.Item3 ? Analyze(test.Item1) : Analyze(test.Item1, test.Item2);
                    double[] values = MathNet
                        .Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfRows(result.Covariance)
                        .Svd(false)
                        .S.ToArray();
                    if (values.Any(value => value > 1e-14 * values[0] && value < 1e-7 * values[0]))
                        return;
                    Assert.Equal(values.Count(value => value > 1e-10 * values[0]), result.Rank);
                    Assert.DoesNotContain("because ,", result.Explanation);
                    checkedCases++;
                },
                300
            );
        Assert.InRange(checkedCases, 200, 300);
    }

    [Fact]
    public void Two_unequal_sums_have_no_bound() =>
        Assert.Null(
            Analyze(
                [
                    [1, 1],
                    [1, 2],
                ],
                [
                    [1, 3],
                    [1, 4],
                ]
            ).LowerBound
        );

    [Fact]
    public void A_rank_of_500_from_counts_in_the_millions_is_exact()
    {
        var random = new Random(1);
        long[] shared = Draw(50),
            a = Multiply(shared, Draw(200)),
            b = Multiply(shared, Draw(200));
        var result = Analyze([a, b]);
        Assert.Equal((450, 500, 50, 0.0), (result.Rank, result.MaxRank, result.GcdDegree, result.MinimumRootDistance));

        long[] Draw(int degree) => [.. Enumerable.Range(0, degree + 1).Select(_ => (long)random.Next(1, 1000))];
    }

    [Fact]
    public void A_named_family_keeps_its_exact_form()
    {
        var result = CovarianceRank.Analyze(
            [CovarianceRank.ExactModel("X", [Families.Binomial(60, 0.123), Families.Binomial(40, 0.123)])],
            null,
            JobControl.None
        );
        Assert.Equal((60, 40), (result.Rank, result.GcdDegree));
        Assert.Equal(100, result.Roots.Count);
        Assert.NotEmpty(result.Roots);
        Assert.All(result.Roots, root => Close(-0.877 / 0.123, root.Real + root.Imaginary, 1e-12));
    }

    [Fact]
    public void Roots_rebuild_their_polynomial() =>
        Gen.OneOf(Gen.Long[1, 1_000_000].Array[2, 12], Factored)
            .ForAll(counts =>
            {
                var roots = Analyze([counts])
                    .Roots.Select(root => new System.Numerics.Complex(root.Real, root.Imaginary));
                Close(
                    new Polynomial([.. counts.Select(count => (double)count)]).Evaluate(2),
                    counts[^1]
                        * roots.Aggregate(System.Numerics.Complex.One, (product, root) => product * (2 - root)).Real,
                    1e-9
                );
            });

    [Fact]
    public void The_covariance_is_the_paper_s_Psi()
    {
        // The constant sample sets m = 5, so c is 1/2 for the first coin and 1/4 for the second.
        var result = Analyze([
            [7, 3],
            [4, 16],
            [5],
        ]);
        Close(0.5 * 0.8 * 0.8 * 0.21 + 0.25 * 0.3 * 0.3 * 0.16, result.Covariance[2][2], 1e-12);
        Close(7.0 / 3 - 0.25, result.MinimumRootDistance.Value, 1e-12);
    }

    private static CovarianceRankResult Analyze(params long[][][] sides) =>
        CovarianceRank.Analyze([.. sides.Select(Sum)], null, JobControl.None);

    private static long[] Multiply(long[] a, long[] b) =>
        [
            .. Enumerable
                .Range(0, a.Length + b.Length - 1)
                .Select(k => a.Select((x, i) => x * b.ElementAtOrDefault(k - i)).Sum()),
        ];
}
