using ConvStat.Numerics;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>Tests and percentiles of random stages that are known only as histograms.</summary>
internal static class RangeStudy
{
    public static void Run()
    {
        Title("Histograms");
        Header(
            "Edges",
            "Sums",
            "False alarms",
            "A hidden 25% found",
            "Percentiles held",
            "Usual width of the 50th",
            "Of the 99th"
        );
        bool isMet = true;
        foreach (var (name, edges) in RangeDesign.Layouts)
        {
            foreach (bool hasSums in (bool[])[true, false])
            {
                double alarms = BlockStudy.Rate(
                        random => RangeDesign.Draw(random, edges, hasSums).Test(random, Sizes(random)).Rejected,
                        600
                    ),
                    power = BlockStudy.Rate(
                        random => RangeDesign.Draw(random, edges, hasSums).Test(random, () => 1500, 0.25).Rejected,
                        300
                    );
                var all = ParallelEnumerable
                    .Range(0, 200)
                    .Select(seed => new Random(seed))
                    .SelectMany(random => RangeDesign.Draw(random, edges, hasSums).Percentiles(random, Sizes(random)))
                    .ToList();
                double held = all.Average(each =>
                    each.Estimate.Lower > each.Truth || each.Estimate.Upper < each.Truth ? 0.0 : 1
                );
                Row(name, hasSums ? "yes" : "no", alarms, power, held, Width(50), Width(99));
                isMet &= alarms <= 0.05 && held >= 0.95 && (power >= 0.9 || !hasSums || edges[1] > 5 * edges[0]);

                double Width(double percent) =>
                    Vectors.Median(
                        all.Where(each => each.Estimate.Percent == percent)
                            .Select(each =>
                                (double?)((each.Estimate.Upper - (each.Estimate.Lower ?? 0)) / each.Truth) ?? 1e9
                            )
                    );
            }
        }

        Limit(
            isMet,
            "at most 5% false alarms, 95% of percentiles held, and with the sums 90% of hidden stages found where edges are at most 5 times apart"
        );
    }

    private static Func<int> Sizes(Random random) => () => (int)RandomDesign.Between(random, 200, 10_000);
}
