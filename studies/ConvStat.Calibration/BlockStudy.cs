using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>False alarms and power with and without blocks, on synthetic logs.</summary>
internal static class BlockStudy
{
    private const int Replicates = 1000;

    private static readonly (string Name, Func<SyntheticLogs, Log> Make)[] Kinds =
    [
        ("Independent rows", logs => logs.SideBySide(each => each.Autocorrelated(0))),
        ("Lag-one correlation 0.5", logs => logs.SideBySide(each => each.Autocorrelated(0.5))),
        ("Lag-one correlation 0.9", logs => logs.SideBySide(each => each.Autocorrelated(0.9))),
        ("Lag-one correlation 0.98", logs => logs.SideBySide(each => each.Autocorrelated(0.98))),
        ("Bursts of 10 rows", logs => logs.SideBySide(each => each.OnAndOff(10))),
        ("Bursts of 50 rows", logs => logs.SideBySide(each => each.OnAndOff(50))),
        ("8 uneven clusters", logs => logs.Clusters(8)),
        ("20 uneven clusters", logs => logs.Clusters(20)),
        ("60 uneven clusters", logs => logs.Clusters(60)),
        ("Two periods, independent", logs => logs.TwoPeriods(0)),
        ("Two periods, correlation 0.9", logs => logs.TwoPeriods(0.9)),
        ("Terms from the same rows, independent", logs => logs.SameRows(0)),
        ("Terms from the same rows, correlation 0.9", logs => logs.SameRows(0.9)),
        ("Sub-independence, independent", logs => logs.Pairs(each => each.Autocorrelated(0))),
        ("Sub-independence, correlation 0.9", logs => logs.Pairs(each => each.Autocorrelated(0.9))),
        ("Sub-independence, correlation 0.98", logs => logs.Pairs(each => each.Autocorrelated(0.98))),
        ("Sub-independence, bursts of 50 rows", logs => logs.Pairs(each => each.OnAndOff(50))),
    ];

    public static void Run()
    {
        Title("Bursts and clusters");
        Header(
            "Synthetic log",
            "False alarms, plain",
            "With blocks",
            "Power, plain",
            "With blocks",
            "Warned of bursts"
        );
        foreach (var (name, make) in Kinds)
        {
            Row(
                name,
                Rate(make, 0, log => log.Test(blocks: false).Rejected),
                Rate(make, 0, log => log.Test(blocks: true).Rejected),
                Rate(make, 1, log => log.Test(blocks: false).Rejected),
                Rate(make, 1, log => log.Test(blocks: true).Rejected),
                Rate(make, 0, log => log.WarnsOfBursts())
            );
        }
        Limit(
            Rate(Kinds[0].Make, 0, log => log.WarnsOfBursts()) < 0.01,
            "the warning fires on under 1% of independent logs"
        );
    }

    /// <summary>The share of seeded replicates for which something holds.</summary>
    public static double Rate(Func<Random, bool> holds, int replicates = Replicates) =>
        ParallelEnumerable.Range(0, replicates).Average(seed => holds(new(seed)) ? 1.0 : 0);

    private static double Rate(Func<SyntheticLogs, Log> make, double fault, Func<Log, bool> holds) =>
        Rate(random => holds(make(new(random, fault))));
}
