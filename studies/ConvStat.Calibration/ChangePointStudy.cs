using ConvStat.Hypotheses;
using ConvStat.Samples;
using ConvStat.Testing;
using MathNet.Numerics.Distributions;
using static ConvStat.Calibration.Printer;
using static ConvStat.Calibration.Weeks;

namespace ConvStat.Calibration;

/// <summary>Histories without a baseline, with and without a step of 20%.</summary>
internal static class ChangePointStudy
{
    /// <summary>Each kind draws a history's own rates, and then gives its results in turn for a factor.</summary>
    private static readonly (string, double, Func<Random, Func<double, double>>)[] Kinds =
    [
        ("Noise of 2%, and a step of 20%", 1.2, random => step => random.Latency(10_000 * step, 0.02)),
        ("Noise of 50%, and a doubling", 2, random => step => random.Latency(10_000 * step, 0.5)),
        ("Heavy tails, and a step of 50%", 1.5, random =>
            step => 10_000 * step * Math.Exp(Math.Min(5, Math.Abs(StudentT.Sample(random, 0, 0.05, 2))))
        ),
        ("Noise that drifts, and a step of 50%", 1.5, random =>
        {
            double drift = Normal.Sample(random, 0, 0.06);
            return step => 10_000 * step * Math.Exp(drift = 0.5 * drift + Normal.Sample(random, 0, 0.05));
        }),
        ("Up to 15% spikes, and a step of 20%", 1.2, random =>
        {
            double share = 0.15 * random.NextDouble();
            return step =>
                random.Latency(10_000 * step, 0.02) * (random.NextDouble() < share ? 1.3 + 2 * random.NextDouble() : 1);
        }),
        ("Two speeds 30% apart, and a doubling", 2, random =>
        {
            double share = 0.1 + 0.8 * random.NextDouble();
            return step => random.Latency(10_000 * step, 0.02) * (random.NextDouble() < share ? 1.3 : 1);
        }),
        ("Whole numbers from 3 to 12, and a step of 50%", 1.5, random =>
        {
            double usual = 3 + 9 * random.NextDouble();
            return step => random.Latency(usual * step, 0.04);
        }),
        ("Counts of 0.2 to 3, and three times as many", 3, random =>
        {
            double mean = 0.2 * Math.Pow(15, random.NextDouble());
            return step => Poisson.Sample(random, mean * step);
        }),
        ("Failures in 1% to 15%, and six times as many", 6, random =>
        {
            double share = 0.01 * Math.Pow(15, random.NextDouble());
            return step => random.NextDouble() < share * step ? 1 : 0;
        }),
    ];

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

        Header("Random histories", "False alarms", "Worst length", "A step found", "As the only change");
        Limit(
            Kinds.Select(Search).ToList().TrueForAll(alarms => alarms <= 0.05),
            "at most 5% false alarms in each kind"
        );
    }

    /// <summary>Histories of each length, in order or at random times over 5 to 300 days.</summary>
    /// <returns>The share of false alarms.</returns>
    private static double Search((string Name, double Step, Func<Random, Func<double, double>> Values) kind)
    {
        int[] lengths = [15, 40, 120, 400, 1500, 10_000];
        double[] alarms = Array.ConvertAll(lengths, length =>
            BlockStudy.Rate(random => Changes(random, length, 1) > 0, 150)
        );
        int[] changes =
        [
            .. ParallelEnumerable.Range(0, 300).Select(seed => Changes(new(seed), lengths[1 + seed % 5], kind.Step)),
        ];
        Row(
            kind.Name,
            alarms.Average(),
            alarms.Max(),
            changes.Average(count => count > 0 ? 1.0 : 0),
            changes.Average(count => count == 1 ? 1.0 : 0)
        );
        return alarms.Average();

        int Changes(Random random, int length, double step)
        {
            var (value, days) = (kind.Values(random), random.Next(2) * 5 * Math.Pow(60, random.NextDouble()));
            double[] times = [.. Enumerable.Range(0, length).Select(_ => days * random.NextDouble()).Order()],
                values = [.. times.Select((_, i) => value(i >= 0.6 * length ? step : 1))];
            return Find(
                days > 0
                    ? Tally("Ms", times.Zip(values))
                    : Tally("Ms", BlockKind.Order, values.Select((each, i) => ((long)i, each)))
            ).Count;
        }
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
