using ConvStat.Convolution;
using ConvStat.Numerics;

namespace ConvStat.Methods;

/// <summary>
/// A p-value for sub-independence without any approximation: shuffle each variable's values among the rows, which
/// makes the variables independent, and count how often the statistic is as large as the observed one.
/// </summary>
internal static class PermutationTest
{
    public delegate double Shuffle(ref RandomStream random);

    public static double PValue(double observed, Shuffle shuffle, TestOptions options)
    {
        var random = new RandomStream(options.Seed, 0);
        long atLeast = 0;
        for (int i = 0; i < options.Permutations; i++)
        {
            options.Control.Check((double)i / options.Permutations);
            if (shuffle(ref random) >= observed * (1 - 1e-9) - 1e-12)
                atLeast++;
        }
        return (1.0 + atLeast) / (1.0 + options.Permutations);
    }

    /// <param name="statistic">Takes the shares of the rows' sums in each cell.</param>
    public static double OfSums(TupleComparison tuples, Func<double[], double> statistic, TestOptions options)
    {
        var comparison = tuples.Comparison;
        double[] sums = [];
        return PValue(
            statistic(comparison.RightCells.ToArray()),
            (ref random) =>
            {
                comparison.Cells.Pool(
                    Pairing.Pair(comparison.Left.Side, comparison.Grid, ref random, options.Control),
                    0,
                    ref sums
                );
                return statistic(sums);
            },
            options
        );
    }

    /// <summary>A shuffle keeps the marginals, so the covariance and its whitening rows serve every permutation.</summary>
    public static double OfQuadraticForm(TupleComparison tuples, double[][] whitening, TestOptions options) =>
        OfSums(
            tuples,
            sums =>
            {
                double[] difference = tuples.DifferenceFrom(sums);
                return whitening.Sum(row => Math.Pow(Vectors.Dot(row, difference), 2));
            },
            options
        );
}
