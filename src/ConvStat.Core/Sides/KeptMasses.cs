using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Sides;

/// <summary>
/// The distribution of one number of draws, of which a side may keep hundreds. A long one is kept in single precision, and
/// without the ends that an FFT cannot tell from 0, which together saves five sixths of its memory.
/// </summary>
internal sealed class KeptMasses
{
    private const int LongestWhole = 4096;
    private const double Negligible = 1e-15;

    private double[] whole = [];
    private float[] middle = [];
    private int first,
        length;
    private bool isWhole;

    /// <summary>Takes a distribution that begins at a point, in the arrays that it has where those are long enough.</summary>
    [MethodImpl(Jit.Hot)]
    public void Set(ReadOnlySpan<double> masses, int start)
    {
        var (from, end) = (0, masses.Length);
        isWhole = masses.Length <= LongestWhole;
        while (!isWhole && masses[from] < Negligible)
            from++;
        while (!isWhole && masses[end - 1] < Negligible)
            end--;
        (first, length) = (start + from, end - from);
        if (isWhole)
            masses.CopyTo(Vectors.Take(ref whole, length));
        else if (middle.Length < length)
            middle = new float[length + length / 16];
        for (int i = 0; !isWhole && i < length; i++)
            middle[i] = (float)masses[from + i];
    }

    /// <summary>The mean of a function of the points.</summary>
    [MethodImpl(Jit.Hot)]
    public double Mean(double[] function)
    {
        double sum = isWhole ? Vectors.Dot(whole.AsSpan(0, length), function.AsSpan(first)) : 0;
        for (int i = 0; !isWhole && i < length; i++)
            sum += middle[i] * function[first + i];
        return sum;
    }

    /// <summary>The probability of the points from one up to but not including another.</summary>
    [MethodImpl(Jit.Hot)]
    public double Share(int from, int end)
    {
        (from, end) = (Math.Max(0, Math.Min(length, from - first)), Math.Max(0, Math.Min(length, end - first)));
        double sum = isWhole ? Vectors.Sum(whole.AsSpan()[from..end]) : 0;
        for (int i = from; !isWhole && i < end; i++)
            sum += middle[i];
        return sum;
    }
}
