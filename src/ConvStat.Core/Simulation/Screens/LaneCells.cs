using System.Diagnostics;
using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>
/// The default method's cells for each lane. A point that starts no cell hands its mass to a neighbour and stays behind
/// as an empty cell, which changes no statistic, so every lane keeps the same layout.
/// </summary>
internal sealed unsafe class LaneCells(LaneMemory memory, int mostPoints)
{
    private readonly Lanes* joinsBelow = memory.Take(mostPoints);
    private readonly Lanes* joinsAbove = memory.Take(mostPoints);
    private int points;
    private bool movesMass;

    /// <returns>The lanes whose cells do not hang on rounding.</returns>
    [MethodImpl(Jit.Hot)]
    public int Find(Lanes* nullPoints, Lanes* left, int count)
    {
        Debug.Assert(count <= mostPoints);
        LaneBounds.Assert(nullPoints, count);
        LaneBounds.Assert(left, count);
        points = count;
        Lanes total = Lanes.Zero,
            doubtful = Lanes.Zero,
            started = Lanes.Zero,
            moved = Lanes.Zero;
        for (int c = points - 1; c >= 0; c--)
            joinsBelow[c] = total += nullPoints[c];
        total = Lanes.Zero;
        for (int c = 0; c < points; c++)
        {
            total += nullPoints[c];
            var tail = Choose(Above(total, joinsBelow[c]), joinsBelow[c], total);
            var starts = Above(nullPoints[c], 0) & Above(tail, PoolingRule.LeastTail);
            doubtful |= Below(Abs(tail - All(PoolingRule.LeastTail)), 1e-9 * PoolingRule.LeastTail);
            started |= starts;
            joinsBelow[c] = started & ~starts;
            joinsAbove[c] = ~started;
            moved |= ~starts & Above(nullPoints[c] + left[c], 0);
        }
        movesMass = Bits(moved) != 0;
        return ~Bits(doubtful);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pool(Lanes* masses, Lanes* byCell)
    {
        Copy(masses, byCell, points);
        if (movesMass)
            Fold(byCell, 1);
    }

    public void Pool(in LaneMatrix covariance)
    {
        if (!movesMass)
            return;
        covariance.Mirror();
        for (int i = 0; i < points; i++)
            Fold(covariance[i], 1);
        for (int i = 0; i < points; i++)
            Fold(covariance[0] + i, covariance.Stride);
    }

    /// <summary>Gives every point the value of its cell.</summary>
    [MethodImpl(Jit.Hot)]
    public void Spread(Lanes* values)
    {
        LaneBounds.Assert(values, points);
        if (!movesMass)
            return;
        for (int c = 1; c < points; c++)
            values[c] = Choose(joinsBelow[c], values[c - 1], values[c]);
        for (int c = points - 2; c >= 0; c--)
            values[c] = Choose(joinsAbove[c], values[c + 1], values[c]);
    }

    [MethodImpl(Jit.Hot)]
    private void Fold(Lanes* values, int stride)
    {
        LaneBounds.Assert(values, (points - 1) * stride + 1);
        for (int c = points - 1; c > 0; c--)
            Move(values + c * stride, -stride, joinsBelow[c]);
        for (int c = 0; c < points - 1; c++)
            Move(values + c * stride, stride, joinsAbove[c]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(Lanes* from, int by, Lanes mask)
    {
        from[by] += *from & mask;
        *from &= ~mask;
    }
}
