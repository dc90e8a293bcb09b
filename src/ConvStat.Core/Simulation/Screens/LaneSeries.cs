using System.Diagnostics;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>
/// Masses at consecutive points, for each lane. A sample fills only part of its range, so the work is kept to a window.
/// Everything outside it is zero, also for a few points past both ends, so that loops can take four points at a time.
/// </summary>
internal sealed unsafe class LaneSeries
{
    private const int Padding = 4;

    /// <param name="values">Zero, with <see cref="Padding"/> more zeros on each side.</param>
    public LaneSeries(Lanes* values, int length)
    {
        LaneBounds.Assert(values - Padding, length + 2 * Padding);
        Values = values;
        Length = length;
    }

    public Lanes* Values { get; }

    public int Length { get; }

    public int First { get; private set; }

    /// <summary>The point after the window's last.</summary>
    public int End { get; private set; }

    public static Lanes* Padded(LaneMemory memory, int length) => memory.Take(length + 2 * Padding) + Padding;

    /// <summary>Four dot products of <paramref name="a"/> with <paramref name="b"/>, which moves on by one for each.</summary>
    /// <param name="step">1 to read <paramref name="a"/> forward, or -1 to read it backward.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SlidingDots(Lanes* a, int step, Lanes* b, int length, Lanes* results)
    {
        LaneBounds.Assert(step > 0 ? a : a - length + 1, length);
        LaneBounds.Assert(b, length + 3);
        LaneBounds.Assert(results, 4);
        Lanes s0 = Lanes.Zero,
            s1 = Lanes.Zero,
            s2 = Lanes.Zero,
            s3 = Lanes.Zero;
        Lanes b0 = b[0],
            b1 = b[1],
            b2 = b[2];
        for (Lanes* next = b + 3, end = next + length; next < end; next++, a += step)
        {
            Lanes factor = *a,
                b3 = *next;
            s0 += factor * b0;
            s1 += factor * b1;
            s2 += factor * b2;
            s3 += factor * b3;
            b0 = b1;
            b1 = b2;
            b2 = b3;
        }
        results[0] = s0;
        results[1] = s1;
        results[2] = s2;
        results[3] = s3;
    }

    /// <summary>Moves the window. The caller then writes every point of it that can hold mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetWindow(int first, int end)
    {
        Debug.Assert(first >= 0 && first <= end && end <= Length);
        if (first == First && end == End)
            return;
        Clear(Values + First, End - First);
        (First, End) = (first, end);
    }

    [MethodImpl(Jit.Hot)]
    public void SetToConvolution(LaneSeries first, LaneSeries second)
    {
        SetWindow(first.First + second.First, first.End + second.End - 1);
        Lanes* a = first.Values + first.First,
            b = second.Values + second.First,
            sums = Values + First;
        int inA = first.End - first.First,
            inB = second.End - second.First;
        if (inB >= 8)
        {
            // The last few results fall past the window, and are zero.
            for (int k = 0; k < inA + inB - 1; k += 4)
            {
                int last = Math.Min(inA - 1, k + 3),
                    least = Math.Max(0, k - inB + 1);
                SlidingDots(a + last, -1, b + k - last, last - least + 1, sums + k);
            }
            return;
        }

        for (int j = 0; j < inB; j++)
            sums[j] = a[0] * b[j];
        for (int i = 1; i < inA; i++)
        {
            var factor = a[i];
            for (int j = 0; j < inB - 1; j++)
                sums[i + j] += factor * b[j];
            sums[i + inB - 1] = factor * b[inB - 1];
        }
    }
}
