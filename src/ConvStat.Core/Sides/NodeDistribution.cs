using System.Runtime.CompilerServices;

namespace ConvStat.Sides;

/// <summary>The distribution of one node of a <see cref="NodeTree"/>.</summary>
/// <param name="least">The value of its first point, in grid steps.</param>
internal abstract class NodeDistribution(long least, int length)
{
    public long Least => least;

    public long Greatest => least + length - 1;

    public double[] Masses { get; } = new double[length];

    /// <summary>Room for a function at each of its points. A test passes hundreds of those down, and reuses this for each.</summary>
    public double[] Function => field ??= new double[length];

    public abstract void Update();

    /// <summary>Writes the derivatives of a function's mean for each variable below this node.</summary>
    /// <param name="function">Not negative, and at each of the node's points.</param>
    public abstract void PassDown(double[] function, double[][] slopes);

    /// <summary>The same for a function that is 1 on a range of points and 0 elsewhere. Some nodes do that without an FFT.</summary>
    public virtual void PassDown(int from, int end, double[][] slopes)
    {
        Function.AsSpan().Clear();
        Function.AsSpan(from, end - from).Fill(1);
        PassDown(Function, slopes);
    }

    /// <summary>For each point u of a part, the probability that u + X lies in a range.</summary>
    /// <param name="cumulative">The running sums of X's masses.</param>
    [MethodImpl(Jit.Hot)]
    protected static double[] SharesInRange(double[] cumulative, int from, int end, NodeDistribution part)
    {
        var (shares, length) = (part.Function, part.Masses.Length);
        shares.AsSpan().Clear();
        for (
            int u = Math.Max(0, from - cumulative.Length), last = cumulative.Length - 1;
            u < Math.Min(length, end);
            u++
        )
            shares[u] =
                cumulative[Math.Min(last, end - 1 - u)] - (from > u ? cumulative[Math.Min(last, from - 1 - u)] : 0);
        return shares;
    }
}

/// <summary>A variable, or without an index a number.</summary>
internal sealed class LeafDistribution(long least, Addend addend, int? index) : NodeDistribution(least, addend.Length)
{
    private readonly double[] own = new double[addend.Positions.Length];

    [MethodImpl(Jit.Hot)]
    public override void Update()
    {
        for (int j = 0; j < addend.Positions.Length; j++)
            Masses[addend.Positions[j]] = addend.Probabilities[j];
    }

    [MethodImpl(Jit.Hot)]
    public override void PassDown(double[] function, double[][] slopes)
    {
        if (index is not { } variable)
            return;
        int[] positions = addend.Positions;
        for (int j = 0; j < positions.Length; j++)
            own[j] = function[positions[j]];
        slopes[variable] = own;
    }
}

/// <summary>Another node with its sign changed.</summary>
internal sealed class Negative(NodeDistribution part) : NodeDistribution(-part.Greatest, part.Masses.Length)
{
    public override void Update()
    {
        part.Update();
        part.Masses.CopyTo(Masses, 0);
        Masses.AsSpan().Reverse();
    }

    public override void PassDown(double[] function, double[][] slopes)
    {
        function.CopyTo(part.Function, 0);
        part.Function.AsSpan().Reverse();
        part.PassDown(part.Function, slopes);
    }
}
