using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Convolution;

/// <summary>The covariance of a side's estimated distribution over the cells (Proposition 2).</summary>
internal sealed class SideCovariance(CellPartition cells, JobControl control)
{
    private readonly Conditionals conditionals = new(cells);
    private double[] pooled = [];
    private double[][] centred = [];

    /// <summary>Adds a multiple of the covariance to a matrix. A known side has none.</summary>
    /// <param name="part">Takes the progress, if this is a known share of the work.</param>
    public void AddTo(SymmetricMatrix matrix, SideDistribution tree, double factor = 1, JobControl? part = null)
    {
        var side = tree.Side;
        if (side.IsKnown)
            return;
        var z = cells.Pool(tree.Total, side.Offset, ref pooled);
        if (side.IsOneVariable)
        {
            matrix.AddMultinomial(z, factor / side.SmallestSize);
            return;
        }
        if (matrix.Size < OuterProductSum.LeastSize)
        {
            Accumulate(tree, z, factor, part, new(matrix, null, null));
            return;
        }

        // Gathered products have no sign, so a negative factor goes to the matrix instead.
        using var sum = new OuterProductSum(matrix);
        matrix.Scale(Math.Sign(factor));
        Accumulate(tree, z, Math.Abs(factor), part, new(null, sum, null));
        sum.Flush();
        matrix.Scale(Math.Sign(factor));
    }

    /// <summary>The square roots of the covariance's diagonal.</summary>
    public double[] StandardErrors(SideDistribution tree)
    {
        var variances = new double[cells.Count];
        if (!tree.Side.IsKnown)
            Accumulate(tree, cells.Pool(tree.Total, tree.Side.Offset, ref pooled), 1, null, new(null, null, variances));
        return Array.ConvertAll(variances, Math.Sqrt);
    }

    [MethodImpl(Jit.Hot)]
    private void Accumulate(
        SideDistribution tree,
        ReadOnlySpan<double> z,
        double factor,
        JobControl? part,
        Target target
    )
    {
        var (matrix, sum, diagonal) = target;
        double[][]? slopes = tree is NodeTree nodes ? CentredSlopes(nodes) : null;
        for (int i = 0; i < tree.Side.Addends.Length; i++)
        {
            var addend = tree.Side.Addends[i];
            if (Vectors.CountNonZero(addend.Probabilities) < 2)
                continue;
            if (tree is SumTree plain)
                conditionals.Condition(plain, i);
            for (int j = 0; j < addend.Positions.Length; j++)
            {
                if (addend.Probabilities[j] == 0)
                    continue;
                if (z.Length > 100 || (j & 255) == 255)
                    (part ?? control).Check(
                        part is null ? null : (i + (double)j / addend.Positions.Length) / tree.Side.Addends.Length
                    );
                double weight = factor * addend.Probabilities[j] / addend.Size;
                var deviation = slopes is null
                    ? conditionals.Given(addend.Positions[j])
                    : slopes[i].AsSpan(j * z.Length, z.Length);
                if (slopes is null)
                    Vectors.AddScaled(deviation, z, -1);
                matrix?.AddOuter(deviation, weight);
                sum?.Add(deviation, weight);
                for (int c = 0; c < diagonal?.Length; c++)
                    diagonal[c] += weight * deviation[c] * deviation[c];
            }
        }
    }

    /// <summary>For each variable and each of its values in turn, the derivative of every cell's probability, less its mean.</summary>
    [MethodImpl(Jit.Hot)]
    private double[][] CentredSlopes(NodeTree tree)
    {
        var (side, count) = (tree.Side, cells.Count);
        Array.Resize(ref centred, Math.Max(centred.Length, side.Addends.Length));
        for (int i = 0; i < side.Addends.Length; i++)
        {
            centred[i] ??= [];
            Vectors.Take(ref centred[i], side.Addends[i].Positions.Length * count);
        }
        for (int c = 0; c < count; c++)
        {
            control.Check();
            double[][] slopes = tree.CentredSlopes(
                c == 0 ? 0 : cells.Starts[c] - side.Offset,
                c == count - 1 ? int.MaxValue : cells.Starts[c + 1] - side.Offset
            );
            for (int i = 0; i < slopes.Length; i++)
            {
                var (own, target) = (slopes[i], centred[i]);
                for (int j = 0; j < own.Length; j++)
                    target[j * count + c] = own[j];
            }
        }

        return centred;
    }

    /// <summary>Where the outer products go: one of the three.</summary>
    private readonly record struct Target(SymmetricMatrix? Matrix, OuterProductSum? Sum, double[]? Diagonal);
}
