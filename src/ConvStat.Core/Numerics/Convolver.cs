using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConvStat.Numerics;

/// <summary>Convolves non-negative vectors, directly or by FFT. A result is zero only where no pair adds up.</summary>
internal sealed class Convolver(JobControl control)
{
    /// <summary>An FFT convolution costs about this many direct multiplications for each of its points.</summary>
    private const int FourierCost = 200;

    private readonly Fourier fourier = new();
    private double[] firstSupport = [];
    private double[] secondSupport = [];
    private double[] paddedBuffer = [];
    private double[] reversedBuffer = [];
    private double[] averageBuffer = [];

    public JobControl Control => control;

    [MethodImpl(Jit.Hot)]
    public void Convolve(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        if (result.Length > 1000)
            control.Check();
        int inA = Vectors.CountNonZero(a),
            inB = Vectors.CountNonZero(b);
        var sparse = inA <= inB ? a : b;
        var dense = inA <= inB ? b : a;
        if ((long)Math.Min(inA, inB) * dense.Length > (long)FourierCost * Fourier.Size(result.Length))
        {
            ByFourier(a, b, result, hasGaps: inA < a.Length || inB < b.Length);
            return;
        }
        if (dense.Length > 16 && 3 * Math.Min(inA, inB) > sparse.Length)
        {
            ByGathering(sparse, dense, result);
            return;
        }
        result.Clear();
        for (int i = 0; i < sparse.Length; i++)
        {
            if (sparse[i] != 0)
                Vectors.AddScaled(result[i..], dense, sparse[i]);
        }
    }

    /// <summary>For each u, the mean of <c>function[u + X]</c>, where X has the given masses.</summary>
    public double[] Average(double[] function, double[] masses)
    {
        var reversed = Vectors.Take(ref reversedBuffer, masses.Length);
        var all = Vectors.Take(ref averageBuffer, function.Length + masses.Length - 1);
        masses.CopyTo(reversed);
        reversed.Reverse();
        Convolve(function, reversed, all);
        return all[(masses.Length - 1)..function.Length].ToArray();
    }

    /// <summary>Keeps four vectors of the result in registers while their terms are added, so that each is stored once.</summary>
    [MethodImpl(Jit.Hot)]
    private void ByGathering(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        int width = 4 * Vector<double>.Count;
        var padded = Vectors.Zeros(ref paddedBuffer, b.Length + 3 * width);
        b.CopyTo(padded[width..]);
        var part = padded[^width..];
        var stored = MemoryMarshal.Cast<double, Vector<double>>(part);
        for (int start = 0; start < result.Length; start += width)
        {
            Vector<double> first = default,
                second = default,
                third = default,
                fourth = default;
            for (int i = Math.Max(0, start - b.Length + 1), end = Math.Min(a.Length, start + width); i < end; i++)
            {
                var terms = MemoryMarshal.Cast<double, Vector<double>>(padded.Slice(width + start - i, width));
                var factor = new Vector<double>(a[i]);
                fourth += terms[3] * factor;
                third += terms[2] * factor;
                second += terms[1] * factor;
                first += terms[0] * factor;
            }
            (stored[0], stored[1], stored[2], stored[3]) = (first, second, third, fourth);
            part[..Math.Min(width, result.Length - start)].CopyTo(result[start..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ByFourier(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result, bool hasGaps)
    {
        var first = Vectors.Take(ref firstSupport, a.Length);
        var second = Vectors.Take(ref secondSupport, b.Length);
        double floor = Math.Max(MarkSupport(a, first) * MarkSupport(b, second), 1e-300);
        fourier.Convolve(a, b).CopyTo(result);
        Vectors.RaiseTo(result, floor);
        if (!hasGaps)
            return;

        // The number of pairs that reach a sum is a whole number, so rounding noise cannot blur it.
        var pairs = fourier.Convolve(first, second);
        for (int i = 0; i < result.Length; i++)
            result[i] = pairs[i] < 0.5 ? 0 : result[i];
    }

    /// <returns>The least positive value.</returns>
    [MethodImpl(Jit.Hot)]
    private static double MarkSupport(ReadOnlySpan<double> values, Span<double> support)
    {
        double least = double.MaxValue;
        for (int i = 0; i < values.Length; i++)
        {
            support[i] = values[i] > 0 ? 1 : 0;
            if (values[i] > 0 && values[i] < least)
                least = values[i];
        }
        return least;
    }
}
