using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

public class ConvolutionTestTests
{
    private static readonly long[][] Authors =
    [
        [17, 28],
        [4, 38],
        [24, 23],
    ];

    public static TheoryData<int> Cases => Reference.Indexes("tests");

    [Theory, MemberData(nameof(Cases))]
    public void Matches_the_reference(int index)
    {
        var reference = Reference.Case("tests", index);
        Reference.Matches(reference["regularized"], Run(MethodCatalog.Regularized, null));
        foreach (var wald in reference["wald"]?.AsArray() ?? [])
            Reference.Matches(wald, Run(MethodCatalog.Wald, wald["rank"].As<int?>()));

        ConvolutionTestResult Run(TestMethod method, int? rank) =>
            Reference.Run(reference, new(method) { Rank = rank, Unordered = true });
    }

    [Fact]
    public void Wald_gives_the_authors_printed_values()
    {
        var fit = Fit(Authors, [0.04, 0.26, 0.46, 0.24], MethodCatalog.Wald);
        var equality = Equality(
            Authors,
            [
                [3, 18, 20],
                [0, 48],
            ],
            MethodCatalog.Wald
        );
        Close(5.9492743131928, fit.Statistic, 1e-12);
        Close(7.4912396198069, equality.Statistic, 1e-12);
        Assert.Equal((3, 3), (fit.DegreesOfFreedom, equality.DegreesOfFreedom));
    }

    [Fact]
    public void Pearson_on_one_variable_is_SciPy_s_chisquare()
    {
        var result = Fit(
            [
                [18, 55, 27],
            ],
            [0.25, 0.5, 0.25],
            MethodCatalog.Pearson
        );
        Close(2.62, result.Statistic, 1e-12);
        Close(0.269820056, result.PValue, 1e-8);
    }

    [Fact]
    public void Pearson_on_two_samples_is_the_contingency_test()
    {
        // Agresti's table of party by sex, the example in R's help for chisq.test, with an empty column put in.
        var result = Equality(
            [
                [762, 0, 327, 468],
            ],
            [
                [484, 0, 239, 477],
            ],
            MethodCatalog.Pearson
        );
        Close(30.070149095754672, result.Statistic, 1e-12);
        Assert.Equal(2, result.DegreesOfFreedom);
    }

    [Fact]
    public void Pearson_pairs_billions_of_observations_and_reports_the_rest()
    {
        var result = Fit(
            [
                [3_000_000_000, 3_000_000_000],
                [5_000_000_000, 5_000_000_000],
            ],
            [0.25, 0.5, 0.25],
            MethodCatalog.Pearson
        );
        Assert.Equal(4_000_000_000, result.Discarded);
        Assert.InRange(result.PValue, 1e-4, 1);
    }

    [Fact]
    public void Wald_keeps_the_rank_it_was_given_as_degrees_of_freedom()
    {
        var result = Fit(
            [
                [50, 50],
                [30, 30],
            ],
            [0.2, 0.5, 0.3],
            MethodCatalog.Wald,
            2
        );
        Assert.Equal(2, result.DegreesOfFreedom);
        Assert.Contains(result.Warnings, warning => warning.Contains("lower rank"));
    }

    [Fact]
    public void Wald_on_constant_samples_is_Pearson()
    {
        var wald = Fit(
            [
                [10],
                [0, 20],
            ],
            [0.09, 0.82, 0.09],
            MethodCatalog.Wald
        );
        Close(10 * (0.09 + 0.18 * 0.18 / 0.82 + 0.09), wald.Statistic, 1e-12);
        Assert.Equal(2, wald.DegreesOfFreedom);
    }

    [Fact]
    public void Wald_finds_no_false_direction_beside_a_very_rare_event() =>
        Assert.Equal(
            1,
            Fit(
                [
                    [999_999_999_997, 3],
                ],
                [1 - 1e-12, 1e-12],
                MethodCatalog.Wald
            ).DegreesOfFreedom
        );

    [Fact]
    public void An_impossible_sum_is_rejected_and_named()
    {
        var result = Fit(
            [
                [50, 50],
                [50, 50],
            ],
            [0.4, 0.6]
        );
        Assert.Equal((double.PositiveInfinity, 0), (result.Statistic, result.PValue));
        Assert.Contains("rules out: 2.", Assert.Single(result.Warnings));
        Assert.Contains("at 2:", result.Verdict);
    }

    [Fact]
    public void An_open_end_takes_in_every_greater_sum()
    {
        var outlier = SideModel.Of([new DiscreteSample("X", null, [(0, 18), (1, 55), (2, 20), (5e9m, 7)])]);
        var result = ConvolutionTest.Fit(outlier, Known(0.25, 0.5, 0.25), true, new(MethodCatalog.Pearson));
        Close(2.62, result.Statistic, 1e-12);
        Assert.True(result.Cells[^1].OpenEnded);
    }

    [Fact]
    public void Bins_are_multiples_of_the_width_and_pool_after_convolving()
    {
        var left = SideModel.Of([Sample([10, 10, 10], -3), Sample([10, 10, 10])]);
        foreach (var method in new[] { MethodCatalog.Regularized, MethodCatalog.Wald })
        {
            var cells = ConvolutionTest.Equality(left, Sum([5, 5]), new(method) { BinWidth = 2 }).Cells;
            Assert.Equal([(-3m, -3m), (-2m, -1m), (0m, 1m)], cells.Select(cell => (cell.From, cell.To)));
            Close(5.0 / 9, cells[1].Left, 1e-12);
        }
    }

    [Fact]
    public void Too_many_cells_are_refused_only_by_the_methods_that_do_not_pool()
    {
        long[] wide = [.. Enumerable.Repeat(2L, 2001)];
        Assert.Contains(
            "-BinWidth",
            Fails(ErrorId.TooManyCells, () => Equality([wide], [wide], MethodCatalog.Wald)).Message
        );
        Fails(ErrorId.TooManyCells, () => Equality([wide], [wide], MethodCatalog.Pearson));
        Assert.Equal(24 + 2 * 3, Equality([wide], [wide]).Cells.Count);
    }

    [Fact]
    public void A_sum_that_goes_through_the_FFT_agrees_with_the_direct_one()
    {
        long[] a = [.. Enumerable.Range(0, 6000).Select(i => 1_000_000L + 900_000 * (i % 2) + 50 * i)],
            total = [.. Enumerable.Range(0, 12_000).Select(i => 1L + Math.Min(i, 12_000 - i) / 2500)];
        var points = new SumEstimate(Sum(a, a), null, JobControl.None).Points();
        double size = a.Sum();
        foreach (int sum in new[] { 0, 1, 5000, 11_998 })
            Close(
                Enumerable
                    .Range(Math.Max(0, sum - 5999), Math.Min(sum, 11_998 - sum) + 1)
                    .Sum(i => a[i] / size * (a[sum - i] / size)),
                points[sum].Probability,
                1e-9
            );
        Close(Equality([a, a], [total]).Statistic, Equality([total], [a, a]).Statistic, 1e-8);
    }

    [Fact]
    public void Wide_sums_with_gaps_match_direct_summation_in_NumPy()
    {
        long[][] stages =
        [
            Vector(3000, i => Is(i % 5 == 0) + Is(i % 11 == 0)),
            Vector(3000, i => 2 * Is(i % 7 == 0) + Is(i < 40)),
            Vector(300, i => Is(i % 3 == 0)),
        ];
        long[] total = Vector(6300, k =>
            Is(k % 13 == 0 && Math.Abs(k - 3100) < 2900)
            + Is(k % 9 == 0 && Math.Abs(k - 3100) < 1700)
            + Is(k % 6 == 0 && Math.Abs(k - 3100) < 900)
        );
        var result = ConvolutionTest.Equality(
            Sum(stages),
            Sum(total),
            new(MethodCatalog.Regularized) { Unordered = true }
        );
        Close(51.11878323920881, result.Statistic, 1e-9);
        Close(22.105649709735836, result.DegreesOfFreedom, 1e-9);

        static long[] Vector(int length, Func<int, long> count) => [.. Enumerable.Range(0, length).Select(count)];

        static long Is(bool condition) => condition ? 1 : 0;
    }

    [Fact]
    public void Every_result_is_a_number_and_every_p_value_a_probability() =>
        Gen.Select(SideCounts, SideCounts, Gen.Int[-8, 8], Gen.OneOfConst(1L, 1_000_000_000_000))
            .ForAll(
                test =>
                {
                    var (left, right, shift, factor) = test;
                    var model = SideModel.Of([
                        .. left.Select(counts => Sample(counts.Select(count => count * factor), shift)),
                    ]);
                    foreach (var method in TestMethods)
                    {
                        foreach (
                            var result in new[]
                            {
                                ConvolutionTest.Equality(model, Sum(right), new(method)),
                                ConvolutionTest.Fit(
                                    model,
                                    Known([.. right[0].Select(c => (double)c)]),
                                    shift % 2 == 0,
                                    new(method)
                                ),
                            }
                        )
                        {
                            Assert.InRange(result.PValue, 0, 1);
                            Assert.InRange(result.Distance, 0, 1);
                            Assert.InRange(result.Statistic, 0, double.PositiveInfinity);
                            Assert.DoesNotContain(result.Cells, cell =>
                                double.IsNaN(
                                    cell.Residual
                                        + cell.StandardError
                                        + cell.LeftStandardError
                                        + cell.RightStandardError
                                )
                            );
                            Assert.DoesNotContain("equal", result.Verdict);
                        }
                    }
                },
                500
            );

    [Fact]
    public void Reordering_swapping_shifting_and_scaling_change_nothing() =>
        Gen.Select(SideCounts, SideCounts, Gen.Int[-1000, 1000], Gen.OneOfConst(0.01m, 3m, 2.5m))
            .ForAll(test =>
            {
                var (left, right, shift, scale) = test;
                foreach (var method in TestMethods)
                {
                    var original = Equality(left, right, method);
                    // An ill-conditioned Wald statistic magnifies rounding by its condition number, and warns that it does.
                    if (original.Warnings.Any(warning => warning.Contains("span more than")))
                        continue;
                    foreach (
                        var other in new[]
                        {
                            Equality([.. left.Reverse()], right, method),
                            Equality(right, left, method),
                            ConvolutionTest.Equality(Moved(left), Moved(right), new(method)),
                        }
                    )
                    {
                        Close(original.Statistic, other.Statistic, 1e-8, 1e-9);
                        Close(original.PValue, other.PValue, 1e-6, 1e-300);
                    }
                }

                SideModel Moved(long[][] side) =>
                    SideModel.Of([.. side.Select((counts, i) => Sample(counts, i == 0 ? shift * 0.013m : 0, scale))]);
            });

    [Fact]
    public void Effect_sizes_are_the_distance_and_the_mean_difference()
    {
        var result = Equality(
            [
                [30, 10],
                [10, 10],
            ],
            [
                [20, 20, 60],
            ]
        );
        Close(0.6 - 0.125, result.Distance, 1e-12);
        Close(0.75 - 1.4, result.MeanDifference, 1e-12);
    }
}
