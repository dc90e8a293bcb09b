using System.Diagnostics;
using System.Runtime.CompilerServices;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>Screens Pearson's test.</summary>
/// <param name="leastCells">A table with fewer filled cells is not rejected.</param>
/// <param name="ends">The points up to the first are one cell, and so are those from the last on.</param>
internal sealed unsafe class PearsonScreen(
    LanePair pair,
    CriticalValues critical,
    int leastCells,
    (int First, int Last) ends
)
{
    [MethodImpl(Jit.Hot)]
    public void Settle(ScreenResult[] results)
    {
        Debug.Assert(ends.First >= 0 && ends.Last < pair.Points);
        var sizes = pair.Sizes;
        Lanes* left = pair.Left.Points,
            right = pair.Right.Points;
        Lanes leftShare = All(sizes.LeftShare),
            rightShare = All(sizes.RightShare),
            sum = Lanes.Zero,
            filled = Lanes.Zero;
        for (int c = ends.First, point = 0; c <= ends.Last; c++)
        {
            Lanes x = left[point],
                y = right[point];
            for (int end = c == ends.Last ? pair.Points - 1 : c; ++point <= end; )
                (x, y) = (x + left[point], y + right[point]);
            var used = Above(x + y, 0);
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
