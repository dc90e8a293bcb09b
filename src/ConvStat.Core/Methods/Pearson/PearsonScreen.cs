using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Methods.Pearson;

/// <summary>Screens Pearson's test.</summary>
/// <param name="leastCells">A table with fewer filled cells is not rejected.</param>
internal sealed unsafe class PearsonScreen(LanePair pair, CriticalValues critical, int leastCells)
{
    [MethodImpl(Vectors.Hot)]
    public void Settle(ScreenResult[] results)
    {
        var sizes = pair.Sizes;
        Lanes* left = pair.Left.Points,
            right = pair.Right.Points;
        Lanes leftShare = All(sizes.LeftShare),
            rightShare = All(sizes.RightShare),
            sum = Lanes.Zero,
            filled = Lanes.Zero;
        for (int c = 0; c < pair.Points; c++)
        {
            Lanes x = left[c],
                y = right[c],
                used = Above(x + y, 0);
            sum += ((x - y) * (x - y) / (x * leftShare + y * rightShare)) & used;
            filled += All(1) & used;
        }
        var result = ScreenResult
            .Against(sum * (1 / sizes.Variance), critical.At(filled - All(1)))
            .Where(Bits(Below(filled, CriticalValues.MostDegrees + 1)));
        int excused = Bits(Below(filled, leastCells));
        results[0] = new(result.Rejected & ~excused, result.Settled | excused);
    }
}
