using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Testing;
using static ConvStat.Calibration.Printer;
using static ConvStat.Calibration.Weeks;

namespace ConvStat.Calibration;

/// <summary>How often a healthy fleet raises any alarm. The adjustment for its size rests on the far tail of each p-value.</summary>
internal static class FleetStudy
{
    private const int Hosts = 200;

    public static void Run()
    {
        Title("Healthy fleets");
        Header($"{Hosts} hosts", "Fleets", "Alarmed");
        var errors = DiscreteDistribution.FromTable([(0, 0.999), (1, 0.001)], anyTotal: false);
        double[] rates =
        [
            Show("Busy spells, against a baseline", 200, random =>
                Alarms(() => Against(Busy(random, 1), Busy(random, 0)))
            ),
            Show("Busy spells, stages against the total", 200, random => Alarms(() => Stages(random, Plain))),
            Show("Both, by the scheduled check with its defaults", 100, random =>
                RunCheck(Fleet(random, 1), RunCheck(Fleet(random, 0), []).Next, ["A", "B"]).ExitCode != 0
            ),
            Show("One error in 1,000 rows, against its known rate", 1000, random =>
                Alarms(() => ConvolutionTest.Fit(SideModel.Of([Errors(random, 1000)]), errors, false, Plain))
            ),
            Show("The same, against a baseline of 1,000 rows", 1000, random =>
                Alarms(() => Against(Errors(random, 1000), Errors(random, 1000)))
            ),
            Show("The same, against a baseline of 100,000 rows", 1000, random =>
                Alarms(() => Against(Errors(random, 1000), Errors(random, 100_000)))
            ),
        ];
        Limit(rates.Max() <= 0.08, "at most 8% of healthy fleets raise an alarm");

        Header("4,000 hosts with busy spells", "P-values below 0.001");
        double[] tails =
        [
            BlockStudy.Rate(random => Against(Busy(random, 1), Busy(random, 0)).PValue < 0.001, 4000),
            BlockStudy.Rate(random => Stages(random, Plain).PValue < 0.001, 4000),
        ];
        Row("Against a baseline", $"{100 * tails[0]:0.00}%");
        Row("Stages against the total", $"{100 * tails[1]:0.00}%");
        Limit(tails.Max() <= 0.002, "at most 0.2% of healthy p-values lie below 0.001");
    }

    private static double Show(string name, int fleets, Func<Random, bool> alarms)
    {
        double rate = BlockStudy.Rate(alarms, fleets);
        Row(name, fleets, rate);
        return rate;
    }

    private static bool Alarms(params Func<ConvolutionTestResult>[] tests) =>
        Adjustment
            .Adjust([.. Enumerable.Range(0, Hosts).SelectMany(_ => tests, (_, test) => test())], AdjustmentMethod.Holm)
            .Any(result => result.Rejected);

    private static IEnumerable<DiscreteSample> Fleet(Random random, int week) =>
        Enumerable
            .Range(0, Hosts)
            .SelectMany(_ => Staged(random, week), (host, sample) => sample.With(sample.Name, $"host-{host}"));

    private static DiscreteSample Busy(Random random, int week)
    {
        var load = random.BusySpells();
        return Week("Total", week, 3000, day => random.Latency(8) + random.Latency(30 * load(day)));
    }

    private static DiscreteSample Errors(Random random, int rows)
    {
        var stream = new RandomStream(random.Next(), 0);
        long errors = Variates.Binomial(ref stream, rows, 0.001);
        return new("Errors", null, [(0, rows - errors), (1, errors)]);
    }
}
