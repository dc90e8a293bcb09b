using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>The two sides of one test, for each lane.</summary>
internal sealed unsafe class LanePair(LaneSide left, LaneSide right, Grid grid)
{
    public LaneSide Left => left;

    public LaneSide Right => right;

    public Grid Grid => grid;

    public int Points { get; } = grid.Length;

    public SizePair Sizes { get; } = new(left.Side.SmallestSize, right.Side.SmallestSize);

    /// <summary>The first point at which either side has mass in any lane.</summary>
    public int First => Math.Min(left.First, right.First);

    /// <summary>The point after the last such.</summary>
    public int End => Math.Max(left.End, right.End);

    /// <summary>The lanes with no mass past an open end, for a screen that does not move it onto the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WithinOpenEnd()
    {
        if (grid.OpenEnd is not { } end)
            return -1;
        LaneBounds.Assert(left.Points, left.End);
        var beyond = Lanes.Zero;
        for (int point = end + 1; point < left.End; point++)
            beyond += left.Points[point];
        return ~Bits(Above(beyond, 0));
    }
}
