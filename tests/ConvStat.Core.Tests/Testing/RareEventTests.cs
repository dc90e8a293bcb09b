using ConvStat.Testing;
using MathNet.Numerics.Distributions;

namespace ConvStat.Tests.Testing;

public class RareEventTests
{
    [Fact]
    public void Five_errors_where_one_is_expected_get_the_binomial_tail()
    {
        // R: pbinom(4, 1000, 0.001, lower.tail = FALSE)
        Close(
            0.003636878,
            Fit(
                [
                    [995, 5],
                ],
                [0.999, 0.001]
            ).PValue,
            1e-5
        );
        Assert.InRange(
            ConvolutionTest.Fit(Sum([995, 5]), Known(0.999, 0.001), false, Default with { Unordered = true }).PValue,
            1.5e-4,
            1.7e-4
        );
    }

    [Fact]
    public void No_p_value_is_below_the_exact_one_and_more_errors_are_never_harder_to_find() =>
        Gen.Select(
                Gen.OneOfConst(50, 300, 1000, 5000),
                Gen.OneOfConst(1e-4, 0.001, 0.005, 0.015),
                Gen.OneOfConst(0, 1, 20)
            )
            .ForAll(
                test =>
                {
                    var (size, rate, times) = test;
                    int before = times * size,
                        earlierErrors = (int)(before * rate);
                    double last = 1;
                    for (int errors = (int)(size * rate) + 1, more = 0; more < 8; errors++, more++)
                    {
                        double p = (
                            times == 0
                                ? Fit(
                                    [
                                        [size - errors, errors],
                                    ],
                                    [1 - rate, rate]
                                )
                                : Equality(
                                    [
                                        [size - errors, errors],
                                    ],
                                    [
                                        [before - earlierErrors, earlierErrors],
                                    ]
                                )
                        ).PValue;
                        double exact = Enumerable
                            .Range(errors, 40)
                            .Sum(k =>
                                Math.Exp(
                                    times == 0
                                        ? Binomial.PMFLn(rate, size, k)
                                        : Hypergeometric.PMFLn(size + before, errors + earlierErrors, size, k)
                                )
                                    is > 0
                                        and var mass
                                    ? mass
                                    : 0
                            );
                        Assert.InRange(p, 0.999 * exact, last + 1e-9);
                        Assert.InRange(p, 0, Math.Max(30 * exact, 1e-6));
                        last = p;
                    }
                },
                60
            );

    [Fact]
    public void A_rare_value_beside_common_ones_keeps_its_long_tail() =>
        Assert.InRange(
            Fit(
                [
                    [497, 497, 6],
                ],
                [0.5, 0.499, 0.001]
            ).PValue,
            1 - Binomial.CDF(0.001, 1000, 5),
            0.05
        );
}
