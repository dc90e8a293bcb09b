using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;
using MathNet.Numerics.Distributions;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>Replicate experiments whose levels differ, and the forks of a benchmark, beside the t test on their means.</summary>
internal static class ReplicateStudy
{
    public static void Run()
    {
        Title("Replicate experiments and forks");
        Header("Design", "False alarms", "Power", "Power of the t test");
        (string Name, Func<Random, double, Roles> Draw)[] designs =
        [
            .. from count in (int[])[3, 8, 30, 60]
            from isUneven in (bool[])[false, true]
            select (
                $"{count} experiments, {(isUneven ? "unequal arms and a control" : "equal arms")}",
                (Func<Random, double, Roles>)((random, fault) => Experiments(random, count, isUneven, fault))
            ),
            ("5 forks a side", Forks),
        ];
        bool isMet = true;
        foreach (var (name, draw) in designs)
        {
            var (alarms, power, peer) = (
                Rate(0, MethodCatalog.Regularized),
                Rate(1, MethodCatalog.Regularized),
                Rate(1, MethodCatalog.Mean)
            );
            Row(name, alarms, power, peer);
            isMet &= alarms <= 0.07 && power >= peer - 0.1;

            double Rate(double fault, TestMethod method) =>
                BlockStudy.Rate(
                    random =>
                        draw(random, fault) is var sides
                        && ConvolutionTest.Equality(sides.Left, sides.Right, new(method)).Rejected,
                    fault == 0 ? 1000 : 300
                );
        }

        Limit(isMet, "false alarms of at most 7%, and a power within 10 points of the t test's");
    }

    private static Roles Experiments(Random random, int count, bool isUneven, double fault)
    {
        double[] levels = [.. Enumerable.Range(0, count).Select(_ => 0.5 + random.NextDouble())];
        double control = isUneven ? 2 : 0,
            shift = fault * (count == 3 ? 6 : 3) / Math.Sqrt(count) * (isUneven ? 1.2 : 0.8);
        return new(
            SideModel.Of([Arm("A", 6 + control), Arm("B", 4 + control)]),
            SideModel.Of([
                Arm("Both", 10 + control, shift),
                .. isUneven ? [Arm("Control", control)] : (DiscreteSample[])[],
            ])
        );

        DiscreteSample Arm(string name, double mean, double more = 0) =>
            Draws.InBlocks(
                name,
                BlockKind.Cluster,
                from key in Enumerable.Range(0, count)
                from row in Enumerable.Range(0, isUneven ? random.Next(5, 60) : 30)
                select ((long)key, random.Count(mean * levels[key] + more))
            );
    }

    private static Roles Forks(Random random, double fault)
    {
        return new(Side("New", 0, 1 + 0.25 * fault), Side("Old", 5, 1));

        SideModel Side(string name, int first, double factor) =>
            SideModel.Of([
                Draws.InBlocks(
                    name,
                    BlockKind.Cluster,
                    from key in Enumerable.Range(first, 5)
                    let level = LogNormal.Sample(random, Math.Log(100 * factor), 0.13)
                    from row in Enumerable.Range(0, 20)
                    select ((long)key, Normal.Sample(random, level, 2))
                ),
            ]);
    }
}
