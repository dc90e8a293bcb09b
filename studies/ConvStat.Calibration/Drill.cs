using MathNet.Numerics.Distributions;

namespace ConvStat.Calibration;

/// <summary>A kind of synthetic host. Its cycles and its noise are changes in the logarithm of its latency.</summary>
/// <param name="Required">For no fault, how many of 40 may be anything but Ok. Then for each fault, how many of 20 must be found.</param>
internal sealed record DrillHost(string Name, params int[] Required)
{
    public int Rows { get; init; } = 4000;

    public double Spread { get; init; } = 0.6;

    public double Daily { get; init; } = 0.2;

    public double Weekend { get; init; } = -0.1;

    public double DayNoise { get; init; } = 0.04;

    public double Spells { get; init; } = 0.08;

    public double Timeouts { get; init; }

    public double CacheHits { get; init; }

    public double OfficeFactor { get; init; } = 1;

    public double BatchFactor { get; init; } = 1;

    public (int Hours, double Factor) Incident { get; init; } = (0, 1);

    /// <summary>A week's requests: the days since Monday midnight, and the milliseconds that each took.</summary>
    public List<(double Day, double Value)> Week(Random random, bool isBaseline)
    {
        var rows = new List<(double, double)>();
        int incident = 24 * random.Next(3) + random.Next(9, 17);
        double spell = Normal.Sample(random, 0, 1),
            dayLevel = 0,
            hits = 0;
        for (int hour = 0; hour < 168; hour++)
        {
            var (clock, isWeekend) = (hour % 24, hour >= 120);
            if (clock == 0)
                (dayLevel, hits) = (Normal.Sample(random, 0, DayNoise), CacheHits + Normal.Sample(random, 0, 0.03));
            spell = 0.7 * spell + Normal.Sample(random, 0, Math.Sqrt(1 - 0.49));
            double cycle = Math.Sin(2 * Math.PI * (clock - 8) / 24),
                median =
                    100
                    * Math.Exp(Daily * cycle + (isWeekend ? Weekend : 0) + dayLevel + Spells * spell)
                    * (clock is >= 9 and < 17 && !isWeekend ? OfficeFactor : 1)
                    * (clock == 2 || hour is >= 150 and < 154 ? BatchFactor : 1)
                    * (isBaseline && hour >= incident && hour < incident + Incident.Hours ? Incident.Factor : 1);
            for (
                int count = Poisson.Sample(random, Rows * (1 + 0.7 * cycle) * (isWeekend ? 0.6 : 1) / (120 + 0.6 * 48));
                count > 0;
                count--
            )
            {
                double cache =
                    CacheHits == 0 ? 1
                    : random.NextDouble() < hits ? 0.08
                    : 2;
                rows.Add(
                    (
                        (hour + random.NextDouble()) / 24,
                        random.NextDouble() < Timeouts ? Drill.Timeout : cache * random.Latency(median, Spread)
                    )
                );
            }
        }

        return rows;
    }
}

/// <summary>The hosts and the faults of the drill.</summary>
internal static class Drill
{
    public const int Timeout = 30_000;

    public static DrillHost[] Hosts { get; } =
    [
        new("Calm", 1, 18, 17, 18, 18, 18, 18, 18, 18, 18)
        {
            Daily = 0.1,
            Weekend = 0,
            DayNoise = 0.02,
            Spells = 0.05,
        },
        new("Daily and weekly cycles", 1, 16, 0, 13, 2, 18, 18, 18, 18, 18)
        {
            Daily = 0.35,
            Weekend = -0.35,
            DayNoise = 0.03,
        },
        new("Days differ by 10%", 1, 1, 0, 4, 0, 18, 18, 18, 18, 18) { DayNoise = 0.1, Spells = 0.2 },
        new("Days differ by 25%", 2, 0, 0, 0, 0, 18, 18, 18, 18, 17) { DayNoise = 0.25, Spells = 0.3 },
        new("Timeouts", 1, 14, 1, 17, 6, 18, 18, 18, 10, 2) { Spread = 1, Timeouts = 0.005 },
        new("A cache", 1, 12, 0, 7, 0, 18, 18, 16, 18, 18) { Spread = 0.4, CacheHits = 0.7 },
        new("150 requests a week", 1, 0, 0, 3, 0, 17, 0, 0, 0, 0) { Rows = 150 },
        new("Slow office hours", 1, 13, 0, 11, 1, 18, 18, 18, 18, 18) { OfficeFactor = 3 },
        new("Batch jobs", 1, 13, 0, 17, 16, 18, 18, 18, 18, 18) { BatchFactor = 5 },
        new("Busy weekends", 1, 15, 7, 18, 12, 18, 18, 18, 18, 18) { Weekend = 0.4 },
        new("An incident in the baseline", 1, 8, 0, 14, 5, 18, 18, 18, 18, 0) { Incident = (4, 8) },
        new("Three bad days in the baseline", 1, 1, 0, 0, 0, 18, 18, 18, 18, 0) { Incident = (72, 5) },
    ];

    /// <summary>Each gives what becomes of a request's time, or null where the request is never served.</summary>
    public static (string Name, Func<Random, double, double, double?> Apply)[] Faults { get; } =
    [
        ("1.5x all week", Slower(1.5, 0)),
        ("1.5x from mid-week", Slower(1.5, 3.5)),
        ("2x from mid-week", Slower(2, 3.5)),
        ("2x on the last day", Slower(2, 6)),
        ("10x on the last day", Slower(10, 6)),
        ("100x for 2 hours", Slower(100, 3.5, 3.5 + 1 / 12.0)),
        ("50x and starved, 2 days", (random, day, value) => day < 5 ? value
            : random.Next(50) == 0 ? 50 * value
            : null),
        ("1% hang for 30 s", (random, _, value) => random.Next(100) == 0 ? Timeout : value),
        ("10x on 5% of requests", (random, _, value) => random.Next(20) == 0 ? 10 * value : value),
    ];

    private static Func<Random, double, double, double?> Slower(double factor, double from, double to = 7) =>
        (_, day, value) => day >= from && day < to ? factor * value : value;
}
