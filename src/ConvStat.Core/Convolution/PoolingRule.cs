using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Convolution;

/// <summary>Where the default method starts its cells: at every sum if there are few, and otherwise by quantiles.</summary>
internal sealed class PoolingRule
{
    /// <summary>A point starts a cell only with this much mass on each side of it.</summary>
    public const double LeastTail = 1e-9;

    /// <summary>With more possible cells than this, they are pooled.</summary>
    public const int MostUnpooled = 64;

    /// <summary>The most cells that a rule can choose: one for each cut, and one for each heavy point.</summary>
    public const int MostCells = 2 * (Quantiles + MostTailCuts);

    /// <summary>Pooled cells hold about one part in this many of the mass, and a point that holds more stands apart.</summary>
    private const int Quantiles = 24;

    private const int MostTailCuts = 12;

    /// <summary>The cumulative probabilities after which a cell ends.</summary>
    private readonly double[] cuts;

    /// <summary>A point with this much mass starts a cell.</summary>
    private readonly double heavy;

    private PoolingRule(IEnumerable<double> tailCuts, double heavy)
    {
        cuts =
        [
            .. Enumerable
                .Range(1, Quantiles - 1)
                .Select(k => (double)k / Quantiles)
                .Concat(tailCuts.SelectMany(q => new[] { q, 1 - q }))
                .OrderBy(cut => cut),
        ];
        this.heavy = heavy;
    }

    /// <summary>Cuts at equal steps alone, which leave 4% of the mass in the last cell.</summary>
    public static PoolingRule Even { get; } = new([], 1.0 / Quantiles);

    /// <summary>Also halves each tail for as long as the samples can fill it. A mass of exactly 1/24 is heavy however it rounds.</summary>
    /// <param name="v">The variance of a difference of proportions, for a unit variance of one observation.</param>
    public static PoolingRule WithTails(double v) =>
        new(
            Enumerable.Range(1, MostTailCuts).Select(depth => 1.0 / (Quantiles << depth)).Where(q => q >= 8 * v),
            1.0 / Quantiles - 1e-12
        );

    /// <summary>Writes the point at which each cell starts.</summary>
    /// <param name="isCloseCall">Whether rounding could have made the cells other ones.</param>
    /// <returns>The number of cells.</returns>
    [MethodImpl(Jit.Hot)]
    public int FindStarts(ReadOnlySpan<double> nullPoints, Span<int> starts, out bool isCloseCall)
    {
        const double Rounding = 1e-12;
        int first = 0,
            last = nullPoints.Length - 1,
            count = 0;
        double cumulative = 0,
            above = 0;
        while (cumulative + nullPoints[first] < LeastTail)
            cumulative += nullPoints[first++];
        while (above + nullPoints[last] < LeastTail)
            above += nullPoints[last--];
        isCloseCall =
            Math.Max(cumulative, above) > LeastTail * (1 - Rounding)
            || Math.Min(cumulative + nullPoints[first], above + nullPoints[last]) < LeastTail * (1 + Rounding);

        var kept = nullPoints[first..(last + 1)];
        if (Vectors.CountNonZero(kept) <= MostUnpooled)
        {
            for (int i = 0; i < kept.Length; i++)
            {
                starts[count] = first + i;
                count += kept[i] != 0 ? 1 : 0;
            }
            return count;
        }

        starts[count++] = first;
        double nextCut = cuts[0] - LeastTail,
            nearlyHeavy = heavy * (1 - Rounding);
        for (int i = 0, cut = 0; i < kept.Length; i++)
        {
            if (kept[i] >= nearlyHeavy)
            {
                isCloseCall |= kept[i] < heavy * (1 + Rounding);
                if (kept[i] >= heavy && starts[count - 1] != first + i)
                    starts[count++] = first + i;
            }
            if ((cumulative += kept[i]) < nextCut)
                continue;
            while (cumulative >= nextCut)
                nextCut = ++cut < cuts.Length ? cuts[cut] - LeastTail : double.PositiveInfinity;
            while (i + 1 < kept.Length && kept[i + 1] == 0)
                i++;
            if (i + 1 < kept.Length)
                starts[count++] = first + i + 1;
        }
        return count;
    }
}
