using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Convolution;

/// <summary>
/// The variances of a tree's probabilities at every grid point. Each point costs one pass over the tree, so on a wide
/// grid they are exact at some percentiles. Between those, their ratio to the variance of a plain share is interpolated.
/// </summary>
internal static class TreeVariances
{
    /// <summary>They are exact everywhere if that takes passes over no more than this many points in all.</summary>
    private const double MostExactWork = 2e7;

    /// <summary>The shares at which they are exact otherwise: every 5%, and more closely towards both ends.</summary>
    private static readonly double[] Anchors =
    [
        .. Enumerable.Range(1, 19).Select(i => i / 20.0),
        .. ((double[])[0.025, 0.01, 0.005, 0.001, 1e-4, 1e-6]).SelectMany(share => (double[])[share, 1 - share]),
    ];

    /// <summary>The variance of the probability of each point of the tree's distribution.</summary>
    public static double[] OfPoints(NodeTree tree, JobControl control) =>
        Of(tree, tree.Total.ToArray(), point => point, null, control);

    /// <summary>The variance of the share at or below each of those points.</summary>
    /// <param name="wanted">The only shares that the caller reads them at. They are then exact there, and at the value before.</param>
    public static double[] OfCumulative(NodeTree tree, double[]? wanted, JobControl control) =>
        Of(tree, Vectors.RunningSums(tree.Total), _ => 0, wanted, control);

    /// <param name="from">Gives the first point of the share that ends at a point.</param>
    [MethodImpl(Jit.Hot)]
    private static double[] Of(
        NodeTree tree,
        double[] shares,
        Func<int, int> from,
        double[]? wanted,
        JobControl control
    )
    {
        var masses = tree.Total;
        var variances = new double[masses.Length];
        int[] exact = ExactPoints(masses, tree.Points, wanted);
        var ratios = new double[exact.Length];
        for (int i = 0; i < exact.Length; i++)
        {
            control.Check((double)i / exact.Length);
            ratios[i] = Variance(tree.Side, tree.CentredSlopes(from(exact[i]), exact[i] + 1)) / Plain(exact[i]);
        }

        for (int point = 0, next = 0; point < variances.Length; point++)
        {
            next += next < exact.Length - 1 && point > exact[next] ? 1 : 0;
            double way =
                next == 0 || point >= exact[next]
                    ? 1
                    : (double)(point - exact[next - 1]) / (exact[next] - exact[next - 1]);
            variances[point] =
                shares[point] == 0 ? 0
                : masses[point] == 0 ? variances[point - 1]
                : Plain(point) * (way * ratios[next] + (1 - way) * ratios[Math.Max(0, next - 1)]);
        }

        return variances;

        double Plain(int point) => Math.Max(1e-300, shares[point] * Math.Max(1e-12, 1 - shares[point]));
    }

    [MethodImpl(Jit.Hot)]
    private static int[] ExactPoints(ReadOnlySpan<double> masses, long costOfOne, double[]? wanted)
    {
        var possible = new List<int>();
        for (int point = 0; point < masses.Length; point++)
            if (masses[point] > 0)
                possible.Add(point);
        if (wanted is null && (double)possible.Count * costOfOne <= MostExactWork)
            return [.. possible];
        var points = new SortedSet<int>();
        foreach (double share in wanted ?? Anchors)
        {
            int point = Vectors.Quantile(masses, share);
            points.Add(point);
            if (wanted is not null)
                points.Add(possible[Math.Max(0, possible.BinarySearch(point) - 1)]);
        }

        return [.. points];
    }

    [MethodImpl(Jit.Hot)]
    private static double Variance(Side side, double[][] slopes)
    {
        double variance = 0;
        for (int i = 0; i < slopes.Length; i++)
        {
            var (probabilities, own) = (side.Addends[i].Probabilities, slopes[i]);
            double squares = 0;
            for (int j = 0; j < own.Length; j++)
                squares += probabilities[j] * own[j] * own[j];
            variance += squares / side.Addends[i].Size;
        }

        return variance;
    }
}
