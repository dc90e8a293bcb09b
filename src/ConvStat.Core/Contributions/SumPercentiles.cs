using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Contributions;

/// <summary>The percentiles of a distribution plus one more term, in grid points, without convolving the two.</summary>
internal sealed class SumPercentiles
{
    private readonly double[] shares;
    private readonly Addend term;
    private readonly int first;

    /// <param name="first">The point at which the masses begin.</param>
    public SumPercentiles(ReadOnlySpan<double> masses, int first, Addend term) =>
        (shares, this.first, this.term) = (Vectors.RunningSums(masses), first, term);

    /// <summary>The least point that has this share at or below it.</summary>
    public int Exact(double share)
    {
        int low = first,
            high = first + shares.Length + term.Length - 2;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = ShareAt(middle) >= share - 1e-12 ? (low, middle) : (middle + 1, high);
        }
        return low;
    }

    /// <summary>The same if each point's mass were spread over the step below it. This moves smoothly with the samples.</summary>
    public double Smooth(double share)
    {
        int point = Exact(share);
        double below = ShareAt(point - 1),
            mass = ShareAt(point) - below;
        return point - 1 + (mass > 0 ? Math.Max(1e-9, Math.Min(1, (share - below) / mass)) : 1);
    }

    [MethodImpl(Jit.Hot)]
    private double ShareAt(int point)
    {
        double share = 0;
        for (int j = 0; j < term.Positions.Length && term.Positions[j] <= point - first; j++)
            share += term.Probabilities[j] * shares[Math.Min(point - first - term.Positions[j], shares.Length - 1)];
        return share;
    }
}
