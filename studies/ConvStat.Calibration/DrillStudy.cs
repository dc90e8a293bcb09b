using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>Plants each fault in half of a fleet of 40 synthetic hosts, and runs the check's own code on it.</summary>
internal static class DrillStudy
{
    private const int Fleet = 40,
        Sick = Fleet / 2,
        Repeats = 3;

    public static void Run()
    {
        Title("The drill");
        Header(["Kind of host", "Healthy, not Ok", .. Drill.Faults.Select(fault => fault.Name)]);
        var all = new List<double[]>();
        foreach (var (index, host) in Drill.Hosts.Index())
        {
            int[][] counts =
            [
                .. Enumerable.Range(0, Repeats).Select(repeat => Counts(host, 1000 * (Repeats * index + repeat))),
            ];
            all.Add([.. counts[0].Select((_, column) => counts.Average(each => each[column]))]);
            Row([host.Name, .. Shares(all[^1])]);
        }

        double[] mean = [.. all[0].Select((_, column) => all.Average(each => each[column]))];
        Row(["All", .. Shares(mean)]);
        Limit(
            all.Zip(Drill.Hosts)
                .All(each =>
                    each.First.Index()
                        .All(cell =>
                            cell.Index == 0
                                ? cell.Item <= each.Second.Required[0]
                                : cell.Item >= each.Second.Required[cell.Index]
                        )
                ),
            "every kind of host reaches its limit for every fault"
        );
        Limit(
            mean.Skip(1).Average() >= 0.7 * Sick,
            $"70% of all sick hosts are found ({100 * mean.Skip(1).Average() / Sick:0.0}%)"
        );
        Limit(
            mean[0] * all.Count <= 3,
            $"at most 3 of {Fleet * all.Count} healthy hosts are not Ok ({mean[0] * all.Count:0.0})"
        );

        static IEnumerable<object?> Shares(double[] counts) =>
            counts.Select((count, column) => (object?)(count / (column == 0 ? Fleet : Sick)));
    }

    /// <returns>The healthy hosts that are not Ok, and then the sick ones that are found for each fault.</returns>
    private static int[] Counts(DrillHost host, int seed)
    {
        var baselines = Weeks.RunCheck(Samples(i => host.Week(new(seed + i), isBaseline: true), 0), []).Baselines;
        var weeks = Enumerable
            .Range(0, Fleet)
            .Select(i => host.Week(new(seed + Fleet + i), isBaseline: false))
            .ToArray();
        var random = new Random(seed);
        return
        [
            Weeks.RunCheck(Samples(i => weeks[i], 7), baselines).Groups.Count(group => group.Status != GroupStatus.Ok),
            .. Drill.Faults.Select(fault =>
                Weeks
                    .RunCheck(Samples(i => i < Sick ? Planted(weeks[i], fault.Apply) : weeks[i], 7), baselines)
                    .Groups.Take(Sick)
                    .Count(group => group.Status == GroupStatus.Slower)
            ),
        ];

        IEnumerable<(double, double)> Planted(
            List<(double Day, double Value)> rows,
            Func<Random, double, double, double?> fault
        ) =>
            from row in rows
            let value = fault(random, row.Day, row.Value)
            where value is not null
            select (row.Day, value.Value);

        static IEnumerable<DiscreteSample> Samples(
            Func<int, IEnumerable<(double Day, double Value)>> rows,
            int start
        ) =>
            Enumerable
                .Range(0, Fleet)
                .Select(i =>
                    Weeks
                        .Tally("Total", rows(i).Select(row => (start + row.Day, Math.Min(row.Value, Drill.Timeout))))
                        .With("Total", $"host-{i}")
                );
    }
}
