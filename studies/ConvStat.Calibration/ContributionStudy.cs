using ConvStat.Contributions;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using MathNet.Numerics.Distributions;
using static ConvStat.Calibration.Printer;
using static ConvStat.Calibration.Weeks;

namespace ConvStat.Calibration;

/// <summary>How often a contribution's interval holds the value that the true distributions give.</summary>
internal static class ContributionStudy
{
    private const int Replicates = 200;

    private static readonly double[] Before = [20, 80, 40],
        Now = [20, 120, 40];

    public static void Run()
    {
        Title("The intervals of contributions");
        Header("Three stages, one half as slow again", "Rows", "50th", "90th", "95th", "99th");
        var all = new List<double>();
        foreach (
            var (hasBaseline, busy, rows) in from hasBaseline in (bool[])[true, false]
            from busy in (bool[])[false, true]
            from rows in (int[])[300, 3000]
            select (hasBaseline, busy, rows)
        )
        {
            // A busy spell multiplies a latency by a second lognormal factor.
            double spread = busy ? Math.Sqrt(0.45 * 0.45 + 0.06 * 0.06 / (1 - 0.97 * 0.97)) : 0.45;
            var truth = Compute((median, _) => Exact(median, spread));
            var hits = ParallelEnumerable
                .Range(0, Replicates)
                .SelectMany(seed =>
                {
                    var random = new Random(seed);
                    Func<double, double>[] loads = busy ? [random.BusySpells(), random.BusySpells()] : [_ => 1, _ => 1];
                    return Compute(
                            (median, week) =>
                                Week("Stage", week, rows, day => random.Latency(median * loads[week](day)))
                        )
                        .Zip(truth, (found, real) =>
                            (found.Percent, Holds: real.Contribution >= found.Lower && real.Contribution <= found.Upper)
                        );
                })
                .ToLookup(hit => hit.Percent, hit => hit.Holds ? 1.0 : 0);
            all.AddRange(TestOptions.UsualPercents.Select(percent => hits[percent].Average()));
            Row([
                $"{(hasBaseline ? "Against a baseline" : "Left out")}{(busy ? ", busy spells" : "")}",
                rows,
                .. all.TakeLast(4).Cast<object>(),
            ]);

            List<StageContribution> Compute(Func<double, int, DiscreteSample> stage) =>
                new ContributionEstimate(
                    SideModel.Of([.. Now.Select(median => stage(median, 1))]),
                    hasBaseline ? SideModel.Of([.. Before.Select(median => stage(median, 0))]).AsBaseline() : null
                ).Compute(null, TestOptions.UsualPercents, JobControl.None);
        }
        Limit(
            all.Average() >= 0.93,
            $"the intervals hold the truth 93% of the time or more on average ({100 * all.Average():0.0}%)"
        );
    }

    private static DiscreteSample Exact(double median, double spread) =>
        new(
            "Stage",
            null,
            Enumerable
                .Range(0, 3000)
                .Select(ms =>
                    (
                        (decimal)ms,
                        (long)(
                            1e12
                            * (
                                LogNormal.CDF(Math.Log(median), spread, ms + 1)
                                - LogNormal.CDF(Math.Log(median), spread, ms)
                            )
                        )
                    )
                )
        );
}
