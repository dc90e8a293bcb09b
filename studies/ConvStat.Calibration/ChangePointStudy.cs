using ConvStat.Hypotheses;
using ConvStat.Testing;
using static ConvStat.Calibration.Printer;
using static ConvStat.Calibration.Weeks;

namespace ConvStat.Calibration;

/// <summary>Histories without a baseline, with and without a step of 20%.</summary>
internal static class ChangePointStudy
{
    public static void Run()
    {
        Title("Change points");
        Header("History", "False alarms", "The step found", "And dated");
        (double Alarms, double Dated)[] rates =
        [
            Show("120 results with 2% noise", 0, (random, step) => Results(random, step, spikes: 0)),
            Show("The same, of which one in 25 is doubled", 0, (random, step) => Results(random, step, spikes: 0.04)),
            Show("Four weeks of a log with daily and weekly cycles, dated to half a day", 12, Log),
        ];
        Limit(
            rates.All(rate => rate.Alarms <= 0.05) && rates[0].Dated >= 0.95,
            "at most 5% false alarms, and a step among results dated to the very result"
        );
    }

    /// <param name="hours">How far from the step a date may lie.</param>
    /// <param name="history">Takes the factor from 2026-03-19 on.</param>
    private static (double, double) Show(string name, int hours, Func<Random, double, DiscreteSample> history)
    {
        double alarms = BlockStudy.Rate(random => Find(history(random, 1)).Count > 0, 400),
            found = BlockStudy.Rate(random => Find(history(random, 1.2)).Count > 0, 200),
            dated = BlockStudy.Rate(
                random =>
                    Find(history(random, 1.2)) is [var only]
                    && Math.Abs((only.Time!.Value - new DateTime(2026, 3, 19)).TotalHours) <= hours,
                200
            );
        Row(name, alarms, found, dated);
        return (alarms, dated);
    }

    private static List<ChangePoint> Find(DiscreteSample sample) =>
        ChangePointSearch.Run(SideModel.Of([sample]), Plain with { Within = new(0, 0.05m) }, 1);

    private static DiscreteSample Results(Random random, double step, double spikes) =>
        Tally(
            "Ms",
            Enumerable
                .Range(0, 120)
                .Select(i =>
                    (
                        i / 4.0,
                        random.Latency(10_000, 0.02) * (i >= 68 ? step : 1) * (random.NextDouble() < spikes ? 2 : 1)
                    )
                )
        );

    private static DiscreteSample Log(Random random, double step) =>
        Tally(
            "Ms",
            Enumerable
                .Range(0, 16_000)
                .Select(i => 28.0 * i / 16_000)
                .Select(day =>
                    (
                        day,
                        random.Latency(100 * Math.Exp(0.3 * Math.Sin(2 * Math.PI * day) - (day % 7 >= 5 ? 0.3 : 0)))
                            * (day >= 17 ? step : 1)
                    )
                )
        );
}
