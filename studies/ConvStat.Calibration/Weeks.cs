using ConvStat.Check.Judging;
using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Data.Tallying;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;
using MathNet.Numerics.Distributions;

namespace ConvStat.Calibration;

/// <summary>Synthetic weeks of latencies in whole milliseconds, rounded down. Times count in days.</summary>
internal static class Weeks
{
    public static TestOptions Plain { get; } = new(MethodCatalog.Regularized);

    /// <summary>Tallies rows as -TimeProperty does.</summary>
    public static DiscreteSample Tally(string name, IEnumerable<(double Day, double Value)> rows) =>
        Tally(
            name,
            BlockKind.Time,
            rows.Select(row => (UnixTime.Of(new(2026, 3, 2)) + (long)(row.Day * 86_400_000), row.Value))
        );

    public static DiscreteSample Tally(string name, BlockKind kind, IEnumerable<(long Key, double Value)> rows)
    {
        var tally = new BlockTally(kind);
        foreach (var (key, value) in rows)
            tally.Add(key, (long)Math.Floor(value), 1);
        return new(name, null, tally.Sorted(DiscreteSample.Order, code => (true, (decimal)code)), 0, SampleNotes.None);
    }

    /// <param name="value">Takes the days since the week began.</param>
    public static DiscreteSample Week(string name, int week, int rows, Func<double, double> value) =>
        Tally(name, Enumerable.Range(0, rows).Select(i => 7.0 * i / rows).Select(day => (7 * week + day, value(day))));

    public static double Latency(this Random random, double median, double spread = 0.45) =>
        LogNormal.Sample(random, Math.Log(median), spread);

    /// <summary>A week's load, which drifts by about a quarter in spells of some hours.</summary>
    public static Func<double, double> BusySpells(this Random random)
    {
        const int Steps = 3000;
        double load = Normal.Sample(random, 0, 0.25);
        double[] loads =
        [
            .. Enumerable.Range(0, Steps).Select(_ => Math.Exp(load = 0.97 * load + Normal.Sample(random, 0, 0.06))),
        ];
        return day => loads[(int)(day / 7 * Steps)];
    }

    public static ConvolutionTestResult Against(
        DiscreteSample now,
        DiscreteSample before,
        TestOptions? options = null
    ) => ConvolutionTest.Equality(SideModel.Of([now]), SideModel.Of([before]).AsBaseline(), options ?? Plain);

    /// <summary>One run of the scheduled check, with its defaults.</summary>
    public static RunOutcome RunCheck(
        IEnumerable<DiscreteSample> samples,
        List<GroupState> states,
        string[]? stages = null
    ) =>
        new FleetJudge(Dataset.Of(samples), new("Total", stages, Plain), states, UnixTime.Of(new(2100, 1, 1))).Run(
            JobControl.None
        );

    /// <summary>Two stages under busy spells, and a total that on its last day also has a hidden one.</summary>
    public static DiscreteSample[] Staged(Random random, int week, int hidden = 0)
    {
        var load = random.BusySpells();
        return
        [
            Week("A", week, 1000, _ => random.Latency(8)),
            Week("B", week, 1500, day => random.Latency(30 * load(day))),
            Week("Total", week, 3000, day =>
                Math.Floor(random.Latency(8)) + random.Latency(30 * load(day)) + (day >= 6 ? hidden : 0)
            ),
        ];
    }

    /// <summary>Tests those stages against their total.</summary>
    public static ConvolutionTestResult Stages(Random random, TestOptions options, int hidden = 0)
    {
        var samples = Staged(random, 0, hidden);
        return ConvolutionTest.Equality(SideModel.Of(samples[..2]), SideModel.Of(samples[2..]), options);
    }
}
