using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Methods.Allowances;

/// <summary>
/// The means of parts of one side, such as its highest 10%, in grid points. Each is found twice: for independent terms,
/// and for terms in lockstep, where it is the sum of the terms' own. Terms that rise together lie between the two. (The
/// comonotonic bound: Dhaene, Denuit, Goovaerts, Kaas and Vyncke, 2002.)
/// </summary>
internal sealed class PartMeans
{
    private readonly Feature[] parts;
    private readonly double[] ramp;

    // For each part, the percentile at which it ends: in the sum, and in each term alone.
    private readonly int[] sumEdges;
    private readonly int[][] termEdges;

    public PartMeans(SumTree whole, Feature[] parts)
    {
        this.parts = parts;
        ramp = [.. Enumerable.Range(0, whole.Total.Length).Select(point => (double)point)];
        sumEdges = Edges(whole.Total);
        termEdges = [.. whole.Side.Addends.Select((_, i) => Edges(whole.Alone(i)))];

        int[] Edges(ReadOnlySpan<double> masses)
        {
            var edges = new int[parts.Length];
            for (int p = 0; p < parts.Length; p++)
                edges[p] = parts[p].IsWhole
                    ? 0
                    : Vectors.Quantile(masses, parts[p].From > 0 ? parts[p].From : parts[p].To);
            return edges;
        }
    }

    /// <summary>Each part's two limits, with the percentiles held where the whole samples have them.</summary>
    public (double Lesser, double Greater)[] Limits(SumTree tree)
    {
        double[] apart = new double[parts.Length],
            together = tree.Side.Addends.Length == 1 ? apart : new double[parts.Length];
        AddMeans(apart, tree.Total, sumEdges);
        for (int i = 0; together != apart && i < termEdges.Length; i++)
            AddMeans(together, tree.Alone(i), termEdges[i]);
        return
        [
            .. parts.Select((part, p) => Ordered(part, tree.Side.Offset + apart[p], tree.Side.Offset + together[p])),
        ];
    }

    /// <summary>The variance of each limit: for each term, that of its conditional expectation over its sample's size.</summary>
    public (double Lesser, double Greater)[] Variances(SumTree tree)
    {
        double[] apart = new double[parts.Length],
            together = new double[parts.Length];
        for (int i = 0; i < termEdges.Length && !tree.Side.IsKnown; i++)
        {
            double[] others = MeanExcesses(tree.Without(i, out int first));
            for (int p = 0; p < parts.Length; p++)
            {
                apart[p] += Variance(tree.Side.Addends[i], parts[p], sumEdges[p] - first, others);
                together[p] += Variance(tree.Side.Addends[i], parts[p], termEdges[i][p], [0]);
            }
        }
        return [.. parts.Select((part, p) => Ordered(part, apart[p], together[p]))];
    }

    /// <summary>Lockstep raises a high part, and lowers a low one.</summary>
    private static (double, double) Ordered(Feature part, double apart, double together) =>
        part.From > 0 ? (apart, together) : (together, apart);

    private static bool IsLow(Feature part) => part.To < 1;

    /// <summary>For each point u, the mean of max(X - u, 0).</summary>
    [MethodImpl(Jit.Hot)]
    private static double[] MeanExcesses(ReadOnlySpan<double> masses)
    {
        var excesses = new double[masses.Length];
        double above = 0;
        for (int u = masses.Length - 2; u >= 0; u--)
            excesses[u] = excesses[u + 1] + (above += masses[u + 1]);
        return excesses;
    }

    /// <param name="others">The <see cref="MeanExcesses"/> of the other terms' sum.</param>
    [MethodImpl(Jit.Hot)]
    private static double Variance(Addend term, Feature part, int edge, double[] others)
    {
        double mean = 0,
            squares = 0,
            origin = Given(0);
        for (int j = 0; j < term.Positions.Length; j++)
        {
            double value = Given(term.Positions[j]) - origin;
            (mean, squares) = (mean + term.Probabilities[j] * value, squares + term.Probabilities[j] * value * value);
        }
        return Math.Max(0, squares - mean * mean) / Math.Pow(part.To - part.From, 2) / term.Size;

        // The shortfall below the edge is the excess above it, less the sum itself.
        double Given(int position) =>
            (
                edge - position is var u && u < 0 ? others[0] - u
                : u < others.Length ? others[u]
                : 0
            ) - (IsLow(part) ? position : 0);
    }

    private void AddMeans(double[] means, ReadOnlySpan<double> masses, int[] edges)
    {
        double mean = Vectors.Dot(masses, ramp);
        for (int p = 0; p < parts.Length; p++)
        {
            double excess = Vectors.Dot(masses[edges[p]..], ramp),
                share = parts[p].To - parts[p].From;
            means[p] += edges[p] + (IsLow(parts[p]) ? mean - edges[p] - excess : excess) / share;
        }
    }
}
