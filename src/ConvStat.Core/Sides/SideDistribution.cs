using ConvStat.Numerics;

namespace ConvStat.Sides;

/// <summary>The distribution that a side's variables give it.</summary>
internal abstract class SideDistribution(Side side)
{
    public Side Side => side;

    /// <summary>The probability of each grid point, from the side's least one on.</summary>
    public abstract ReadOnlySpan<double> Total { get; }

    /// <summary>A plain sum has quicker ways to its derivatives than a general tree has.</summary>
    public static SideDistribution Of(Side side, Convolver convolver) =>
        side.Tree is null ? new SumTree(side, convolver) : new NodeTree(side, convolver);

    /// <summary>Works the distribution out from the side's current probabilities.</summary>
    public abstract void Update();

    /// <summary>The distribution over the whole grid, with the values past its last point moved onto that.</summary>
    public void CopyTo(int last, Span<double> points)
    {
        points.Clear();
        var total = Total;
        int inside = Math.Max(0, Math.Min(total.Length, last - Side.Offset));
        total[..inside].CopyTo(points[Math.Min(Side.Offset, last)..]);
        points[last] = Vectors.Sum(total[inside..]);
    }
}
