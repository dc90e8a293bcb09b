using System.Runtime.CompilerServices;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Convolution;

/// <summary>The share of a side's sums at or below each grid point, and how far each share could be off.</summary>
internal sealed class CumulativeDistribution
{
    private readonly Grid grid;
    private readonly double[] points;
    private readonly long smallestSize;
    private readonly StudentT student;
    private double[] stepBuffer = [];
    private double[] riseBuffer = [];

    /// <param name="points">The side's distribution over the grid.</param>
    /// <param name="blockVariances">The jackknife's variances, which count where they are the larger.</param>
    /// <param name="wanted">The shares that <see cref="Percentile"/> will be asked for, if nothing else is read.</param>
    [MethodImpl(Jit.Hot)]
    public CumulativeDistribution(
        Comparison comparison,
        SideDistribution side,
        double[] points,
        double[]? blockVariances,
        StudentT student,
        double[]? wanted = null
    )
    {
        (grid, this.points, smallestSize, this.student) = (comparison.Grid, points, side.Side.SmallestSize, student);
        Shares = Vectors.RunningSums(points);
        PlainVariances = new double[grid.Length];
        var stage = comparison.Stages.Bounds(side);
        if (side is NodeTree nodes && Math.Min(side.Total.Length, grid.Last - side.Side.Offset) is > 0 and int inside)
            Array.Copy(TreeVariances.OfCumulative(nodes, wanted, stage), 0, PlainVariances, side.Side.Offset, inside);
        for (int i = 0; side is SumTree { Side.IsKnown: false } sum && i < sum.Side.Addends.Length; i++)
        {
            stage.Check((double)i / sum.Side.Addends.Length);
            AddVariance(sum, i, comparison.Convolver);
        }
        Variances = blockVariances is null ? PlainVariances : new double[grid.Length];
        for (int point = 0; point < blockVariances?.Length; point++)
            Variances[point] = Math.Max(PlainVariances[point], blockVariances[point]);
    }

    public double[] Shares { get; }

    /// <summary>The variance of each share if the rows are independent.</summary>
    public double[] PlainVariances { get; }

    public double[] Variances { get; }

    public decimal ValueAt(double share) => grid.ValueAt(PointAt(share));

    /// <summary>The least sum that has this share at or below it, and its interval at 1 - alpha.</summary>
    /// <returns>An end is null where the sample is too small to bound it.</returns>
    public (decimal Value, decimal? Lower, decimal? Upper) Percentile(double share, double alpha)
    {
        int point = PointAt(share);
        decimal value = grid.ValueAt(point);
        if (smallestSize == 0)
            return (value, value, value);

        // The interval of the share is read off the distribution. At a jump, the share may belong to the point before.
        double rate = Math.Max(VarianceRate(point), VarianceRate(Math.Max(point - 1, 0)));
        double reach = student.Critical(alpha / 2) * Math.Sqrt(rate * share * (1 - share)) + 0.5 / smallestSize;
        return (value, End(share - reach), End(share + reach));

        decimal? End(double end) => end is > 0 and <= 1 ? grid.ValueAt(PointAt(end)) : null;
    }

    private int PointAt(double share) => Vectors.Quantile(points, share);

    /// <summary>One over the size of a plain sample that would estimate this share as well.</summary>
    private double VarianceRate(int point) =>
        Shares[point] * (1 - Shares[point]) is > 1e-9 and var spread ? Variances[point] / spread : 1.0 / smallestSize;

    /// <summary>
    /// Given that the variable is j, the share at x is that of the other variables at x - j. Its mean square over j is
    /// therefore a convolution, here of the steps by which the others' squared shares rise.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void AddVariance(SumTree tree, int variable, Convolver convolver)
    {
        var addend = tree.Side.Addends[variable];
        if (addend.Length == 1)
            return;
        var others = tree.Without(variable, out int first);
        var steps = Vectors.Take(ref stepBuffer, others.Length);
        double below = 0;
        for (int i = 0; i < others.Length; i++)
            (steps[i], below) = (others[i] * (2 * below + others[i]), below + others[i]);
        var rises = Vectors.Take(ref riseBuffer, steps.Length + addend.Length - 1);
        convolver.Convolve(tree.Alone(variable), steps, rises);
        double meanSquare = 0;
        for (int i = 0, point = tree.Side.Offset + first; i < rises.Length && point < grid.Last; i++, point++)
        {
            meanSquare += rises[i];
            PlainVariances[point] += Math.Max(0, meanSquare - Shares[point] * Shares[point]) / addend.Size;
        }
    }
}
