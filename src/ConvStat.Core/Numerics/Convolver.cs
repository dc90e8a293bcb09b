using System.Runtime.CompilerServices;

namespace ConvStat.Numerics;

/// <summary>Convolves non-negative vectors, directly or by FFT. A result is zero only where no pair adds up.</summary>
internal sealed class Convolver(JobControl control)
{
    /// <summary>An FFT convolution costs about this many direct multiplications for each of its points.</summary>
    private const int FourierCost = 200;

    private readonly Fourier fourier = new();
    private double[] firstSupport = [];
    private double[] secondSupport = [];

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
        result.Clear();
        for (int i = 0; i < sparse.Length; i++)
        {
            if (sparse[i] != 0)
                Vectors.AddScaled(result[i..], dense, sparse[i]);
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
