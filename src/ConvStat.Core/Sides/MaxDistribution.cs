using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Sides;

/// <summary>The greater of two nodes. Its cumulative distribution is the product of theirs.</summary>
internal sealed class MaxDistribution(NodeDistribution first, NodeDistribution second)
    : NodeDistribution(
        Math.Max(first.Least, second.Least),
        (int)(Math.Max(first.Greatest, second.Greatest) - Math.Max(first.Least, second.Least)) + 1
    )
{
    private double[] firstCumulative = [],
        secondCumulative = [];

    public static NodeDistribution Of(IEnumerable<NodeDistribution> parts) =>
        parts.Aggregate((a, b) => new MaxDistribution(a, b));

    /// <summary>For each value u of a part, the mean of a function of the greater of u and another value.</summary>
    /// <param name="function">With the value of its first point.</param>
    /// <param name="other">The other value's masses, their running sums, and the value of their first point.</param>
    [MethodImpl(Jit.Hot)]
    public static double[] MeansGiven(
        NodeDistribution part,
        (double[] Values, long Least) function,
        (double[] Masses, double[] Cumulative, long Least) other
    )
    {
        var (means, values, masses) = (part.Function, function.Values, other.Masses);
        long toOther = part.Least - other.Least,
            toFunction = other.Least - function.Least;
        double above = 0;
        for (int u = means.Length - 1, next = masses.Length - 1; u >= 0; u--)
        {
            long at = u + toOther;
            for (; next >= 0 && next > at; next--)
                above += masses[next] * values[next + toFunction];
            means[u] = at < 0 ? above : above + other.Cumulative[next] * values[at + toFunction];
        }

        return means;
    }

    [MethodImpl(Jit.Hot)]
    public override void Update()
    {
        first.Update();
        second.Update();
        (firstCumulative, secondCumulative) = (Vectors.RunningSums(first.Masses), Vectors.RunningSums(second.Masses));

        // Either the first has the value and the second no more, or the second has it and the first less.
        for (int x = 0; x < Masses.Length; x++)
        {
            long a = Least - first.Least + x,
                b = Least - second.Least + x;
            Masses[x] =
                (a < first.Masses.Length ? first.Masses[a] * AtMost(secondCumulative, b) : 0)
                + (b < second.Masses.Length ? second.Masses[b] * AtMost(firstCumulative, a - 1) : 0);
        }

        static double AtMost(double[] cumulative, long point) =>
            point < 0 ? 0 : cumulative[Math.Min(point, cumulative.Length - 1)];
    }

    public override void PassDown(double[] function, double[][] slopes)
    {
        first.PassDown(MeansGiven(first, (function, Least), (second.Masses, secondCumulative, second.Least)), slopes);
        second.PassDown(MeansGiven(second, (function, Least), (first.Masses, firstCumulative, first.Least)), slopes);
    }
}
