using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Sides;

/// <summary>
/// The distribution of a side that is more than a sum. Each node works out its own from those of its parts, and passes
/// derivatives back down to them, so that all derivatives of one mean cost about as much as the distribution did.
/// </summary>
internal sealed class NodeTree : SideDistribution
{
    private readonly Convolver convolver;
    private readonly NodeDistribution root;

    public NodeTree(Side side, Convolver convolver)
        : base(side)
    {
        this.convolver = convolver;
        root = Build(side.Tree!);
    }

    public override ReadOnlySpan<double> Total => root.Masses;

    /// <summary>The number of points in all nodes together, to which the cost of one derivative is proportional.</summary>
    public long Points { get; private set; }

    public override void Update() => root.Update();

    /// <summary>The derivatives of a function's mean: for each variable, by the probability of each of its values.</summary>
    /// <param name="function">Not negative, and at each point of <see cref="Total"/>.</param>
    /// <returns>Buffers that the next call overwrites.</returns>
    public double[][] Slopes(double[] function)
    {
        var slopes = new double[Side.Addends.Length][];
        root.PassDown(function, slopes);
        return slopes;
    }

    /// <summary>The same for the probability of the points from one up to but not including another, each less its mean.</summary>
    [MethodImpl(Jit.Hot)]
    public double[][] CentredSlopes(int from, int end)
    {
        var slopes = new double[Side.Addends.Length][];
        root.PassDown(Math.Max(0, Math.Min(from, Total.Length)), Math.Max(0, Math.Min(end, Total.Length)), slopes);
        for (int i = 0; i < slopes.Length; i++)
        {
            double[] own = slopes[i];
            double mean = Vectors.Dot(Side.Addends[i].Probabilities, own);
            for (int j = 0; j < own.Length; j++)
                own[j] -= mean;
        }

        return slopes;
    }

    private NodeDistribution Build(Node node)
    {
        var (least, greatest) = node.Range(i =>
            (Side.Addends[i].Start, Side.Addends[i].Start + Side.Addends[i].Length - 1)
        );
        var (start, length) = ((long)least, (int)(greatest - least) + 1);
        Points += length;

        // The least of some values is the greatest of their negatives, turned round again.
        return node switch
        {
            Leaf leaf => new LeafDistribution(start, Side.Addends[leaf.Index], leaf.Index),
            Combined(Combination.Sum, var parts) => new SumDistribution([.. parts.Select(Build)], convolver),
            Combined(Combination.Max, var parts) => MaxDistribution.Of(parts.Select(Build)),
            Combined(_, var parts) => new Negative(MaxDistribution.Of(parts.Select(part => new Negative(Build(part))))),
            Drawn(Combination.Sum, var count, var body) => new RepeatDistribution(
                start,
                length,
                Build(count),
                Build(body),
                convolver
            ),
            Drawn(Combination.Max, var count, var body) => new SlowestDistribution(
                start,
                length,
                Build(count),
                Build(body),
                convolver
            ),
            Drawn(_, var count, var body) => new Negative(
                new SlowestDistribution(-(long)greatest, length, Build(count), new Negative(Build(body)), convolver)
            ),
            _ => new LeafDistribution(start, new([0], [1], 0), index: null),
        };
    }
}
