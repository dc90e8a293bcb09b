using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConvStat.Numerics;

/// <summary>Loops over spans of doubles.</summary>
internal static class Vectors
{
    /// <summary>The start of a reusable buffer, which grows when it must. Its contents are undefined.</summary>
    public static Span<T> Take<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = new T[Math.Max(length, buffer.Length + buffer.Length / 2)];
        return buffer.AsSpan(0, length);
    }

    /// <summary>As <see cref="Take"/>, filled with zeros.</summary>
    public static Span<double> Zeros(ref double[] buffer, int length)
    {
        var span = Take(ref buffer, length);
        span.Clear();
        return span;
    }

    /// <summary>Adds <c>factor * source</c> to the start of <paramref name="target"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(source);
        var to = MemoryMarshal.Cast<double, Vector<double>>(target);
        var scale = new Vector<double>(factor);
        for (int i = 0; i < from.Length; i++)
            to[i] += from[i] * scale;
        for (int i = from.Length * Vector<double>.Count; i < source.Length; i++)
            target[i] += source[i] * factor;
    }

    /// <summary>The product of <paramref name="a"/> with the start of <paramref name="b"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(a);
        var y = MemoryMarshal.Cast<double, Vector<double>>(b);
        var sums = Vector<double>.Zero;
        for (int i = 0; i < x.Length; i++)
            sums += x[i] * y[i];
        double sum = Vector.Dot(sums, Vector<double>.One);
        for (int i = x.Length * Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public static double[] RunningSums(ReadOnlySpan<double> values)
    {
        var sums = new double[values.Length];
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
            sums[i] = sum += values[i];
        return sums;
    }

    /// <summary>The first place at which the masses have added up to a share.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Quantile(ReadOnlySpan<double> masses, double share)
    {
        int last = 0;
        double sum = 0;
        for (int i = 0; i < masses.Length; i++)
        {
            last = masses[i] > 0 ? i : last;
            if (masses[i] > 0 && (sum += masses[i]) >= share - 1e-12 && share < 1)
                break;
        }
        return last;
    }

    [MethodImpl(Jit.Hot)]
    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
            value *= factor;
    }

    [MethodImpl(Jit.Hot)]
    public static void RaiseTo(Span<double> values, double floor)
    {
        var (wide, floors) = (MemoryMarshal.Cast<double, Vector<double>>(values).Length, new Vector<double>(floor));
        foreach (ref var some in MemoryMarshal.Cast<double, Vector<double>>(values))
            some = Vector.Max(some, floors);
        foreach (ref double value in values[(wide * Vector<double>.Count)..])
            value = Math.Max(value, floor);
    }

    [MethodImpl(Jit.Hot)]
    public static int CountNonZero(ReadOnlySpan<double> values)
    {
        var wide = MemoryMarshal.Cast<double, Vector<double>>(values);
        var zeros = Vector<long>.Zero;
        foreach (var some in wide)
            zeros -= Vector.Equals(some, Vector<double>.Zero);
        long count = values.Length - Vector.Dot(zeros, Vector<long>.One);
        foreach (double value in values[(wide.Length * Vector<double>.Count)..])
            count -= value == 0 ? 1 : 0;
        return (int)count;
    }

    /// <returns>0 where there are no values.</returns>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }
}
