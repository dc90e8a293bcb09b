using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Contributions;

/// <summary>
/// How each observation sways the share of a sum that lies at or below a threshold: given that a term has some value, the
/// share is that of the other terms at the threshold less the value. This serves only an interval, so a long grid is
/// made coarser, and nothing above the threshold is computed.
/// </summary>
internal static class ShareInfluence
{
    /// <param name="threshold">In grid points above the least sum.</param>
    /// <param name="spread">The sum's interquartile range, which the coarse grid must resolve.</param>
    /// <returns>For each term, the share given each of its values.</returns>
    public static double[][] Of(IReadOnlyList<Addend> terms, double threshold, double spread)
    {
        double step = Math.Max(1, threshold / Math.Max(256, Math.Min(4096, 32 * threshold / Math.Max(1, spread))));
        int length = (int)Math.Max(0, threshold / step) + 3;
        double[][] coarse = [.. terms.Select(term => Coarse(term, step, length))];

        // The sums of the terms after each one, and then in turn of those before it.
        var after = new double[terms.Count][];
        after[^1] = [1];
        for (int i = terms.Count - 1; i > 0; i--)
            after[i - 1] = Convolved(after[i], coarse[i], length);
        var influences = new double[terms.Count][];
        double[] before = [1];
        for (int i = 0; i < terms.Count; i++)
        {
            double[] shares = Vectors.RunningSums(Convolved(before, after[i], length));
            influences[i] = Array.ConvertAll(terms[i].Positions, position =>
                Between(shares, (threshold - position) / step)
            );
            before = i + 1 < terms.Count ? Convolved(before, coarse[i], length) : before;
        }
        return influences;
    }

    /// <summary>Each value is shared between the two coarse points beside it, which keeps the mean.</summary>
    [MethodImpl(Jit.Hot)]
    private static double[] Coarse(Addend term, double step, int length)
    {
        var masses = new double[(int)Math.Min(length, term.Length / step + 1) + 1];
        for (int j = 0; j < term.Positions.Length && term.Positions[j] / step is var place && place < length; j++)
        {
            masses[(int)place] += term.Probabilities[j] * (1 - place % 1);
            masses[(int)place + 1] += term.Probabilities[j] * (place % 1);
        }
        return masses;
    }

    [MethodImpl(Jit.Hot)]
    private static double[] Convolved(double[] a, double[] b, int length)
    {
        var sum = new double[length];
        for (int i = 0; i < Math.Min(a.Length, length); i++)
        {
            if (a[i] > 1e-30)
                Vectors.AddScaled(sum.AsSpan(i), b.AsSpan(0, Math.Min(b.Length, length - i)), a[i]);
        }
        return sum;
    }

    private static double Between(double[] shares, double place) =>
        place <= -1 ? 0
        : place < 0 ? shares[0] * (1 + place)
        : shares[(int)place] * (1 - place % 1) + shares[(int)place + 1] * (place % 1);
}
