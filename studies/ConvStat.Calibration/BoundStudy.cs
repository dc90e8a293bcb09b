using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;
using MathNet.Numerics.Distributions;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>How often each bound and interval misses the truth, on the everyday designs.</summary>
internal static class BoundStudy
{
    private const int Replicates = 1000;

    private static readonly string[] Bounds =
    [
        "GapLower",
        "GapUpper",
        "Mean difference",
        "50th percentile",
        "90th percentile",
        "95th percentile",
        "99th percentile",
    ];

    public static void Run()
    {
        Title("Bounds and intervals");
        var designs = Design.Load("everyday.json");
        var misses = designs.AsParallel().AsOrdered().Select(Misses).ToList();
        Header("Misses the truth", "Mean", "Worst", "Worst design");
        foreach (var (i, bound) in Bounds.Index())
        {
            var worst = misses.Index().MaxBy(each => each.Item[i]);
            Row(bound, misses.Average(each => each[i]), worst.Item[i], designs[worst.Index].Name);
        }
    }

    private static double[] Misses(Design design, int seed)
    {
        var random = new Random(seed);
        double[] left = Cumulative(design.Left),
            right = Cumulative(design.Right),
            misses = new double[Bounds.Length];
        double[] differences =
        [
            .. Enumerable.Range(0, Math.Max(left.Length, right.Length)).Select(x => At(right, x) - At(left, x)),
        ];
        double gap = differences.Max(Math.Abs),
            meanDifference = differences.Sum();
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            var result = ConvolutionTest.Equality(
                Draw(design.Left, design.LeftSize),
                Draw(design.Right, design.RightSize!),
                new(MethodCatalog.Regularized)
            );
            misses[0] += gap < result.GapLower ? 1 : 0;
            misses[1] += gap > result.GapUpper ? 1 : 0;
            misses[2] +=
                meanDifference < result.MeanDifferenceLower || meanDifference > result.MeanDifferenceUpper ? 1 : 0;
            foreach (var (i, p) in result.Percentiles!.Index())
                misses[3 + i] +=
                    (
                        Missed(left, p.Percent, p.LeftLower, p.LeftUpper)
                        + Missed(right, p.Percent, p.RightLower, p.RightUpper)
                    ) / 2;
        }
        return [.. misses.Select(count => count / Replicates)];

        SideModel Draw(double[][] variables, long[] sizes) =>
            SideModel.Of([
                .. variables.Zip(sizes, (weights, size) =>
                    new DiscreteSample(
                        "X",
                        null,
                        Categorical
                            .Samples(random, weights)
                            .Take((int)size)
                            .CountBy(value => value)
                            .Select(pair => ((decimal)pair.Key, (long)pair.Value))
                    )
                ),
            ]);
    }

    private static double At(double[] cumulative, int x) => x < cumulative.Length ? cumulative[x] : 1;

    private static double Missed(double[] cumulative, double percent, decimal? lower, decimal? upper) =>
        Array.FindIndex(cumulative, share => share >= percent / 100 - 1e-12) is var truth
        && (truth < lower || truth > upper)
            ? 1
            : 0;

    /// <summary>The truth, by the schoolbook sum and not by the code under study.</summary>
    private static double[] Cumulative(double[][] variables)
    {
        double[] sum = [1];
        foreach (double[] weights in variables)
        {
            double total = weights.Sum();
            var next = new double[sum.Length + weights.Length - 1];
            for (int i = 0; i < sum.Length; i++)
            {
                for (int j = 0; j < weights.Length; j++)
                    next[i + j] += sum[i] * weights[j] / total;
            }
            sum = next;
        }
        double soFar = 0;
        return [.. sum.Select(mass => soFar += mass)];
    }
}
