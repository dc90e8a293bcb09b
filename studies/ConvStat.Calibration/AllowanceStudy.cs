using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Testing;
using static ConvStat.Calibration.Printer;
using static ConvStat.Calibration.Weeks;

namespace ConvStat.Calibration;

/// <summary>Wrong conclusions at the edge of an allowance, and -Correlated under a shared load.</summary>
internal static class AllowanceStudy
{
    private const int Replicates = 400;

    private static readonly double[] Medians = [6, 22, 10];

    public static void Run()
    {
        Title("The edge of an allowance");
        Header("Against a baseline", "Rows", "False Different", "False Equivalent");
        var rates = new List<double>();
        foreach (
            var (name, within, correlated, busy) in new (string, Allowance, bool, bool)[]
            {
                ("-Within 4", new(4, 0), false, false),
                ("-Within 10%", new(0, 0.1m), false, false),
                ("-Within 10%, busy spells", new(0, 0.1m), false, true),
                ("-Within 10% -Correlated", new(0, 0.1m), true, false),
                ("-Within 10% -Correlated, busy spells", new(0, 0.1m), true, true),
            }
        )
        {
            foreach (int rows in (int[])[500, 10_000])
            {
                // Exactly at the edge nothing is different, and half a percent beyond it nothing is equivalent.
                var options = Plain with { Within = within, Correlated = correlated };
                rates.AddRange([
                    Rate(ms => ms + within.Room(ms), "Different"),
                    Rate(ms => 1.005 * (ms + within.Room(ms)), "Equivalent"),
                ]);
                Row(name, rows, rates[^2], rates[^1]);

                double Rate(Func<double, double> slower, string conclusion) =>
                    BlockStudy.Rate(
                        random =>
                            Against(Total(random, 1, slower), Total(random, 0, ms => ms), options).Conclusion
                            == conclusion,
                        Replicates
                    );

                DiscreteSample Total(Random random, int week, Func<double, double> change)
                {
                    var load = busy ? random.BusySpells() : _ => 1;
                    return Week("Total", week, rows, day => change(random.Latency(200 * load(day))));
                }
            }
        }
        Limit(rates.Max() <= 0.07, "each wrong conclusion comes 7% of the time at most");

        Title("A shared load");
        Header("Three stages and 5,000 totals", "Different", "With -Correlated", "With -Within 2 -Correlated");
        TestOptions[] ways =
        [
            Plain,
            Plain with
            {
                Correlated = true,
            },
            Plain with
            {
                Correlated = true,
                Within = new(2, 0),
            },
        ];
        foreach (
            var (name, rounds, hidden) in new[]
            {
                ("Nothing is missing", false, 0),
                ("2 are missing in about 40", false, 2),
                ("Rounded down, nothing is missing", true, 0),
                ("Rounded down, 4 are missing", true, 4),
            }
        )
            Row([
                name,
                .. ways.Select(options =>
                    (object)BlockStudy.Rate(random => Staged(random, rounds, hidden, options), Replicates)
                ),
            ]);
    }

    private static bool Staged(Random random, bool rounds, int hidden, TestOptions options)
    {
        var load = random.BusySpells();
        var stages = SideModel.Of([.. Medians.Select(median => Week("Stage", 0, 2500, day => Stage(median, day)))]);
        var total = Week("Total", 0, 5000, day =>
            hidden + Medians.Sum(median => rounds ? Stage(median, day) : Math.Floor(Stage(median, day)))
        );
        return ConvolutionTest.Equality(stages, SideModel.Of([total]), options).Rejected;

        double Stage(double median, double day) => random.Latency(median * load(day), 0.35);
    }
}
