using ConvStat.Check.Judging;
using ConvStat.Check.State;
using static ConvStat.Calibration.Printer;
using static ConvStat.Calibration.Weeks;

namespace ConvStat.Calibration;

/// <summary>Changes that cover a part of a week, or lie under a daily cycle.</summary>
internal static class EpisodeStudy
{
    public static void Run(string? series)
    {
        Title("Changes within a week");
        Header("Synthetic week of 3,000 rows", "Different");
        double[] cycles =
        [
            .. ((double[])[0, 0.25, 0.5, 0.75]).Select(phase =>
                BlockStudy.Rate(random => Cycle(random, phase, 1.1), 500)
            ),
        ];
        Row("A daily cycle of 40%, 10% slower: the worst phase", cycles.Min());
        Row("The same, the best phase", cycles.Max());
        Row("The same cycle, untouched", BlockStudy.Rate(random => Cycle(random, random.NextDouble(), 1)));
        foreach (int hidden in (int[])[0, 5, 10, 20, 200])
            Row(
                $"Busy spells, and a hidden stage of {hidden} in about 45 on the last day",
                BlockStudy.Rate(random => Stages(random, Plain, hidden).Rejected, 500)
            );
        foreach (int step in (int[])[0, 20, 200])
            Row(
                $"One request in 200 times out at 30,000, and {step} more from mid-week",
                BlockStudy.Rate(random => WithTimeouts(random, step), 200)
            );
        Row("Independent rows, 5% slower", BlockStudy.Rate(random => Shifted(random, blocks: true)));
        Row("The same without -TimeProperty", BlockStudy.Rate(random => Shifted(random, blocks: false)));
        Limit(cycles.Min() >= 0.7, "a slowdown of 10% under a daily cycle is found 70% of the time or more");
        if (series is null)
            return;
        RealSeries(series);
        WeekAfterWeek(series);
    }

    private static bool Cycle(Random random, double phase, double factor)
    {
        return Against(Week("Total", 1, 3000, day => factor * Value(day)), Week("Total", 0, 3000, Value)).Rejected;

        double Value(double day) => random.Latency(40 * (1 + 0.4 * Math.Sin(2 * Math.PI * (day + phase))));
    }

    private static bool WithTimeouts(Random random, int step)
    {
        return Against(
            Week("Total", 1, 3000, day => Value(day >= 3.5 ? step : 0)),
            Week("Total", 0, 3000, _ => Value(0))
        ).Rejected;

        double Value(int added) => random.Next(200) == 0 ? 30_000 : random.Latency(40) + added;
    }

    private static bool Shifted(Random random, bool blocks)
    {
        var (now, before) = (
            Week("Total", 1, 3000, _ => random.Latency(42)),
            Week("Total", 0, 3000, _ => random.Latency(40))
        );
        return (
            blocks
                ? Against(now, before)
                : Against(new("Total", null, now.Tally.Entries), new("Total", null, before.Tally.Entries))
        ).Rejected;
    }

    /// <summary>The scheduled check on each whole week of each series, as it is and with a tenfold rise from its middle.</summary>
    private static void WeekAfterWeek(string folder)
    {
        Header("Real series, by the check", "Week", "Untouched", "Tenfold", "What it says of the untouched week");
        foreach (string path in SeriesStudy.Files(folder))
        {
            var rows = SeriesStudy.Read(path);
            var days = rows.ConvertAll(row =>
                (
                    Day: (row.Time - new DateTime(2026, 3, 2)).TotalDays,
                    Since: (row.Time - rows[0].Time).TotalDays,
                    Value: (double)row.Value
                )
            );
            List<GroupState> states = [];
            for (int week = 0; 7 * week + 6.5 <= days[^1].Since; week++)
            {
                var own = days.FindAll(row => (int)(row.Since / 7) == week);
                if (own.Count == 0)
                    continue;
                var (plain, raised) = (Check(1), Check(10));
                if (states.Count > 0)
                    Row(
                        Path.GetFileNameWithoutExtension(path),
                        week + 1,
                        plain.Groups[0].Status,
                        raised.Groups[0].Status,
                        plain.Groups[0].IsWorse ? plain.Groups[0].AgainstBaseline!.Verdict : ""
                    );
                states = plain.Next;

                RunOutcome Check(double factor) =>
                    RunCheck(
                        [Tally("Total", own.Select(row => (row.Day, row.Value * (row.Since % 7 >= 3.5 ? factor : 1))))],
                        states
                    );
            }
        }
    }

    /// <summary>Every pair of consecutive weeks that begins at a quarter of a day, in each series.</summary>
    private static void RealSeries(string folder)
    {
        var pairs = (
            from path in SeriesStudy.Files(folder)
            let rows = SeriesStudy.Read(path)
            let days = rows.ConvertAll(row => (Day: (row.Time - rows[0].Time).TotalDays, Value: (double)row.Value))
            from quarter in Enumerable.Range(0, (int)Math.Max(0, 4 * (days[^1].Day - 14) + 1))
            let own = days.Select(row => (Day: row.Day - quarter / 4.0, row.Value))
                .Where(row => row.Day is >= 0 and < 14)
                .ToList()
            where own.Count(row => row.Day < 7) >= 210 && own.Count(row => row.Day >= 7) >= 210
            select (
                Series: Path.GetFileNameWithoutExtension(path),
                Found: Array.ConvertAll((double[])[1, 2, 10], factor => Compare(own, factor))
            )
        ).ToList();
        Header("Real weeks, found Different", "Pairs", "Untouched", "Doubled", "Tenfold", "Tenfold, TooFewData");
        foreach (var series in pairs.GroupBy(pair => pair.Series, pair => pair.Found))
            Show(series.Key, [.. series]);
        Limit(
            Show("All", pairs.ConvertAll(pair => pair.Found)) >= 0.95,
            "a tenfold rise from mid-week is found 95% of the time or more"
        );

        static string Compare(List<(double Day, double Value)> rows, double factor) =>
            Against(
                Tally(
                    "Total",
                    rows.Where(row => row.Day >= 7).Select(row => (row.Day, row.Value * (row.Day >= 10.5 ? factor : 1)))
                ),
                Tally("Total", rows.Where(row => row.Day < 7))
            ).Conclusion;

        static double Show(string name, List<string[]> found)
        {
            Row(
                name,
                found.Count,
                Share(0, "Different"),
                Share(1, "Different"),
                Share(2, "Different"),
                Share(2, "TooFewData")
            );
            return Share(2, "Different");

            double Share(int factor, string conclusion) => found.Average(each => each[factor] == conclusion ? 1.0 : 0);
        }
    }
}
