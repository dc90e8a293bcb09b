using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;
using MathNet.Numerics.Distributions;
using static ConvStat.Calibration.Draws;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>False alarms where a family's parameters are estimated, and the power against too wide a spread.</summary>
internal static class FamilyStudy
{
    private static readonly int[] Sizes = [30, 300, 3000];

    /// <summary>Each draws a share of a member of its family, such that two halves add up to the whole.</summary>
    private static readonly (CountFamily Family, long? Trials, Func<Random, double, double> Draw)[] Members =
    [
        (CountFamily.Poisson, null, (random, share) => random.Count(4 * share)),
        (CountFamily.Poisson, null, (random, share) => random.Count(0.5 * share)),
        (CountFamily.Binomial, 12, (random, share) => Binomial.Sample(random, 0.3, (int)(12 * share))),
        (CountFamily.Geometric, null, (random, share) => Mixed(random, 3 * share, share)),
        (CountFamily.NegativeBinomial, null, (random, share) => Mixed(random, 5 * share, 2 * share)),
    ];

    public static void Run()
    {
        Title("Fitted families");
        Header("Family", "Mean false alarms", "Worst", "Pearson's mean");
        List<double> all = [];
        foreach (var same in Members.GroupBy(member => member.Family))
        {
            double[] rates = Rates(MethodCatalog.Regularized);
            all.Add(rates.Average());
            Row(same.Key, rates.Average(), rates.Max(), Rates(MethodCatalog.Pearson).Average());

            double[] Rates(TestMethod method) =>
                [
                    .. from member in same
                    from size in Sizes
                    from terms in (int[])[1, 2]
                    select BlockStudy.Rate(random =>
                        Rejects(
                            SideModel.Of([
                                .. Enumerable
                                    .Range(1, terms)
                                    .Select(i => Sample("X", i * size, () => member.Draw(random, 1.0 / terms))),
                            ]),
                            member.Family,
                            member.Trials,
                            method
                        )
                    ),
                ];
        }

        double power = BlockStudy.Rate(
            random =>
                Rejects(
                    SideModel.Of([Sample("X", 60, () => Mixed(random, 4, 8))]),
                    CountFamily.Poisson,
                    null,
                    MethodCatalog.Regularized
                ),
            4000
        );
        Header("Against a Poisson", "Power");
        Row("60 observations with a mean of 4 and a variance of 6", power);
        Limit(
            all.Max() <= 0.055 && power >= 0.49,
            "each family's false alarms average at most 5.5%, and the power is within 12 points of the dispersion test's 61%"
        );
    }

    /// <summary>A negative binomial count.</summary>
    private static double Mixed(Random random, double mean, double size) =>
        random.Count(1e-300 + Gamma.Sample(random, size, size / mean));

    public static bool Rejects(SideModel side, CountFamily family, long? trials, TestMethod method)
    {
        try
        {
            return ConvolutionTest.Fit(side, family, trials, new(method)).Rejected;
        }
        catch (ConvStatException fault) when (fault.Id == ErrorId.EmptyVariable)
        {
            return false;
        }
    }
}
