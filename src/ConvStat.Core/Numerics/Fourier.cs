using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConvStat.Numerics;

/// <summary>
/// Convolution by a radix-2 FFT in reusable buffers. The spectrum stays in bit-reversed order, which a product does
/// not mind.
/// </summary>
internal sealed class Fourier
{
    private double[] real = [];
    private double[] imaginary = [];

    // The twiddle factors of the stage with a given half length start at that index.
    private double[] cosines = [];
    private double[] sines = [];

    public static int Size(int length)
    {
        int size = 2;
        while (size < length)
            size *= 2;
        return size;
    }

    /// <summary>Convolves two non-zero vectors. The error is about 1e-16 of the product of their norms.</summary>
    /// <returns>A buffer that the next call overwrites.</returns>
    [MethodImpl(Vectors.Hot)]
    public ReadOnlySpan<double> Convolve(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int length = a.Length + b.Length - 1,
            size = Size(length);
        PrepareTwiddles(size);
        var re = Vectors.Zeros(ref real, size);
        var im = Vectors.Zeros(ref imaginary, size);

        // The imaginary part of (a + ib)^2 is 2ab. Equal norms keep either input from drowning the other.
        double balance = Math.Sqrt(Vectors.Dot(a, a) / Vectors.Dot(b, b));
        a.CopyTo(re);
        Vectors.AddScaled(im, b, balance);
        Forward(re, im);
        for (int i = 0; i < size; i++)
            (re[i], im[i]) = (re[i] * re[i] - im[i] * im[i], 2 * re[i] * im[i]);
        Inverse(re, im);
        Vectors.Scale(im[..length], 0.5 / (balance * size));
        return im[..length];
    }

    private void PrepareTwiddles(int size)
    {
        if (cosines.Length >= size)
            return;
        cosines = new double[size];
        sines = new double[size];
        for (int k = 0, half = size / 2; k < half; k++)
        {
            cosines[half + k] = Math.Cos(Math.PI * k / half);
            sines[half + k] = -Math.Sin(Math.PI * k / half);
        }
        for (int i = size / 2 - 1; i > 0; i--)
            (cosines[i], sines[i]) = (cosines[2 * i], sines[2 * i]);
    }

    [MethodImpl(Vectors.Hot)]
    private void Forward(Span<double> re, Span<double> im)
    {
        int half = re.Length / 2;
        if (half >= Vector<double>.Count)
        {
            Span<Vector<double>> x = Wide(re),
                y = Wide(im),
                c = Wide(cosines.AsSpan(half, half)),
                s = Wide(sines.AsSpan(half, half));
            for (int i = 0, j = c.Length; i < c.Length; i++, j++)
            {
                Vector<double> dx = x[i] - x[j],
                    dy = y[i] - y[j];
                x[i] += x[j];
                y[i] += y[j];
                x[j] = dx * c[i] - dy * s[i];
                y[j] = dx * s[i] + dy * c[i];
            }
            Forward(re[..half], im[..half]);
            Forward(re[half..], im[half..]);
            return;
        }
        for (; half > 0; half /= 2)
        {
            for (int i = 0; i < re.Length; i = (i + half + 1) & ~half)
            {
                int j = i + half,
                    k = half + (i & (half - 1));
                double dx = re[i] - re[j],
                    dy = im[i] - im[j];
                re[i] += re[j];
                im[i] += im[j];
                re[j] = dx * cosines[k] - dy * sines[k];
                im[j] = dx * sines[k] + dy * cosines[k];
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Inverse(Span<double> re, Span<double> im)
    {
        int half = re.Length / 2;
        if (half >= Vector<double>.Count)
        {
            Inverse(re[..half], im[..half]);
            Inverse(re[half..], im[half..]);
            Span<Vector<double>> x = Wide(re),
                y = Wide(im),
                c = Wide(cosines.AsSpan(half, half)),
                s = Wide(sines.AsSpan(half, half));
            for (int i = 0, j = c.Length; i < c.Length; i++, j++)
            {
                Vector<double> tx = x[j] * c[i] + y[j] * s[i],
                    ty = y[j] * c[i] - x[j] * s[i];
                (x[i], x[j]) = (x[i] + tx, x[i] - tx);
                (y[i], y[j]) = (y[i] + ty, y[i] - ty);
            }
            return;
        }
        for (half = 1; half < re.Length; half *= 2)
        {
            for (int i = 0; i < re.Length; i = (i + half + 1) & ~half)
            {
                int j = i + half,
                    k = half + (i & (half - 1));
                double tx = re[j] * cosines[k] + im[j] * sines[k],
                    ty = im[j] * cosines[k] - re[j] * sines[k];
                (re[i], re[j]) = (re[i] + tx, re[i] - tx);
                (im[i], im[j]) = (im[i] + ty, im[i] - ty);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Wide(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
