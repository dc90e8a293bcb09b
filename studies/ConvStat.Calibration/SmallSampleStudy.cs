using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Testing;
using static ConvStat.Calibration.Draws;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>False alarms and power with a handful of observations, or of replicate experiments.</summary>
internal static class SmallSampleStudy
{
    private const int Replicates = 4000;

    public static void Run()
    {
        Title("Small samples");
        Header(
            "Observations of each variable",
            "False alarms",
            "A mean that is 2 higher",
            "4 higher",
            "False alarms at the edge of -Within 10%"
        );
        List<double> nulls = [];
        foreach (int size in (int[])[5, 8, 15, 25])
        {
            nulls.AddRange([Rate(0), BlockStudy.Rate(random => AtEdge(random, size), Replicates)]);
            Row(size, nulls[^2], Rate(2), Rate(4), nulls[^1]);

            double Rate(double more) =>
                BlockStudy.Rate(
                    random =>
                        ConvolutionTest
                            .Equality(
                                SideModel.Of([
                                    Sample("A", size, () => random.Count(1.5)),
                                    Sample("B", size, () => random.Count(2)),
                                ]),
                                SideModel.Of([Sample("Both", size, () => random.Count(3.5 + more))]),
                                Weeks.Plain
                            )
                            .Rejected,
                    Replicates
                );
        }

        Limit(nulls.Max() <= 0.06, "no false-alarm rate is above 6%");

        Title("Replicate experiments");
        Header(
            "Experiments of 60 clones a condition",
            "False alarms, alike",
            "Varying by 10%",
            "By 25%",
            "One more division, varying by 10%"
        );
        var (worst, power) = (0.0, 0.0);
        foreach (int count in (int[])[3, 4, 6])
        {
            double[] rates = [Rate(0, 0), Rate(0.1, 0), Rate(0.25, 0), Rate(0.1, 1)];
            Row([count, .. rates.Cast<object>()]);
            (worst, power) = (Math.Max(worst, rates[..3].Max()), count == 4 ? rates[3] : power);

            double Rate(double spread, double more) =>
                BlockStudy.Rate(
                    random => Experiments(random, count, spread, more).Test(blocks: true).Rejected,
                    Replicates / 2
                );
        }

        Limit(worst <= 0.06 && power >= 0.55, "at most 6% false alarms, and 55% power or more with four experiments");
    }

    private static bool AtEdge(Random random, int size) =>
        ConvolutionTest
            .Equality(
                SideModel.Of([Sample("Now", size, () => 1.1 * random.Latency(200))]),
                SideModel.Of([Sample("Before", size, () => random.Latency(200))]),
                Weeks.Plain with
                {
                    Within = new(0, 0.1m),
                    Direction = Direction.Higher,
                }
            )
            .Rejected;

    /// <summary>Each experiment has a level of its own, and each condition in it varies around that by as much again.</summary>
    private static Log Experiments(Random random, int count, double spread, double more) =>
        new(
            "A + B",
            "C",
            [
                .. from experiment in Enumerable.Range(0, count)
                let level = Factor(random, spread)
                let means = new[]
                {
                    1.5 * level * Factor(random, spread),
                    2 * level * Factor(random, spread),
                    3.5 * level * Factor(random, spread) + more,
                }
                from clone in Enumerable.Range(0, 60)
                select (object?[])[$"Day {experiment}", .. means.Select(mean => (object)random.Count(mean))],
            ]
        );

    private static double Factor(Random random, double spread) =>
        random.Latency(Math.Exp(-spread * spread / 2), spread);
}
