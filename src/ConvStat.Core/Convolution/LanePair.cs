using System.Runtime.CompilerServices;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Convolution;

/// <summary>The two sides of one test, for each lane.</summary>
internal sealed unsafe class LanePair(LaneSide left, LaneSide right, Hypotheses.Grid grid)
{
    public LaneSide Left => left;

    public LaneSide Right => right;

    public int Points { get; } = grid.Length;

    public SizePair Sizes { get; } = new(left.Side.SmallestSize, right.Side.SmallestSize);

    /// <summary>The lanes with no mass past an open end. The screens leave the others alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WithinOpenEnd()
    {
        if (grid.OpenEnd is not { } end)
            return -1;
        var beyond = Lanes.Zero;
        for (int c = end + 1; c < Points; c++)
            beyond += left.Points[c];
        return ~Bits(Above(beyond, 0));
    }
}
