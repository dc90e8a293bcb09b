using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;
using static ConvStat.Calibration.Draws;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>False alarms and power for sides with parallel stages, timeouts and repeated draws.</summary>
internal static class TreeStudy
{
    private const int Replicates = 1000;

    /// <summary>The factor by which the total is too high in the designs for power.</summary>
    private const double Fault = 1.1;

    /// <summary>Each side, and one of its values. A, B and C are latencies, and N is a number of tries.</summary>
    private static readonly (string Side, Func<Random, double> Draw)[] Sides =
    [
        ("max(A, B) + C", r => Math.Max(A(r), B(r)) + C(r)),
        ("max(A + B, C)", r => Math.Max(A(r) + B(r), C(r))),
        ("min(A + B, 35)", r => Math.Min(A(r) + B(r), 35)),
        ("repeat(3, A)", r => A(r) + A(r) + A(r)),
        ("repeat(N, A) + C", r => Several(N(r), r).Sum() + C(r)),
        ("slowest(8, A)", r => Several(8, r).Max()),
        ("slowest(50, A) + C", r => Several(50, r).Max() + C(r)),
        ("slowest(N, A)", r => Several(N(r), r).Max()),
        ("fastest(2, A)", r => Several(2, r).Min()),
    ];

    private static readonly (int Parts, int Total)[] Sizes =
    [
        (100, 100),
        (1000, 1000),
        (100, 2000),
        (300, 1000),
        (2000, 100),
    ];

    public static void Run()
    {
        Title("Sides that are more than a sum");
        Header("Side", "Mean false alarms", "Worst", "Power", "Pearson's power");
        List<double> all = [];
        foreach (var (side, draw) in Sides)
        {
            double[] nulls = Rates(MethodCatalog.Regularized, 1, Replicates);
            all.AddRange(nulls);
            Row(
                $"`{side}`",
                nulls.Average(),
                nulls.Max(),
                Rates(MethodCatalog.Regularized, Fault, 200).Average(),
                Rates(MethodCatalog.Pearson, Fault, 200).Average()
            );

            double[] Rates(TestMethod method, double factor, int replicates) =>
                Array.ConvertAll(Sizes, size => BlockStudy.Rate(
                        random =>
                        {
                            DiscreteSample[] parts = [Part("A", A), Part("B", B), Part("C", C), Part("N", N)];
                            var total = Sample("Total", size.Total, () =>
                                factor * draw(random) + (factor == 1 ? 0 : random.NextDouble())
                            );
                            return ConvolutionTest
                                .Equality(Bound(side, parts), SideModel.Of([total]), new(method))
                                .Rejected;

                            DiscreteSample Part(string name, Func<Random, double> one) =>
                                Sample(name, side.Contains(name) ? size.Parts : 1, () => one(random));
                        },
                        replicates
                    ));
        }

        Row("All", all.Average(), all.Max(), null, null);
        Limit(
            all.Average() <= 0.05 && all.Max() <= 0.09,
            "false alarms average at most 5%, and no design has more than 9%"
        );
    }

    private static double A(Random random) => Math.Floor(random.Latency(12));

    private static double B(Random random) => Math.Floor(random.Latency(14, 0.35));

    private static double C(Random random) => Math.Floor(random.Latency(20));

    private static double N(Random random) => 1 + random.Count(0.6);

    private static IEnumerable<double> Several(double count, Random random) =>
        Enumerable.Range(0, (int)count).Select(_ => A(random));
}
