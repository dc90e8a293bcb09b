using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConvStat.Numerics;

/// <summary>
/// Convolution by a radix-2 FFT in reusable buffers. The spectrum stays in bit-reversed order, which a product does
/// not mind.
/// </summary>
internal sealed unsafe class Fourier
{
    /// <summary>A transform of this many points fits the fastest cache, and is not split further.</summary>
    private const int LeafSize = 512;

    private double[] kernelReal = [];
    private double[] kernelImaginary = [];
    private double[] joined = [];
    private double[] real = [];
    private double[] imaginary = [];

    // The twiddle factors of the stage with a given half length start at that index.
    private double[] cosines = [];
    private double[] sines = [];

    public static int Size(int length)
    {
        int size = 4;
        while (size < length)
            size *= 2;
        return size;
    }

    /// <summary>Convolves two non-zero vectors. The error is about 1e-16 of the product of their norms.</summary>
    /// <returns>A buffer that the next call overwrites.</returns>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<double> Convolve(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int length = a.Length + b.Length - 1,
            size = Size(length);
        if (Size(4 * Math.Min(a.Length, b.Length)) < size / 2)
            return a.Length > b.Length ? ByPieces(a, b) : ByPieces(b, a);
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

    /// <summary>A long vector is convolved with a short one piece by piece, two pieces to a transform (overlap-add).</summary>
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<double> ByPieces(ReadOnlySpan<double> signal, ReadOnlySpan<double> kernel)
    {
        int size = Size(4 * kernel.Length),
            piece = size - kernel.Length + 1;
        PrepareTwiddles(size);
        Span<double> x = Vectors.Zeros(ref kernelReal, size),
            y = Vectors.Zeros(ref kernelImaginary, size);
        kernel.CopyTo(x);
        Forward(x, y);
        var result = Vectors.Zeros(ref joined, signal.Length + kernel.Length - 1 + 2 * size);
        for (int start = 0; start < signal.Length; start += 2 * piece)
        {
            Span<double> re = Vectors.Zeros(ref real, size),
                im = Vectors.Zeros(ref imaginary, size);
            int middle = Math.Min(start + piece, signal.Length);
            signal[start..middle].CopyTo(re);
            signal[middle..Math.Min(middle + piece, signal.Length)].CopyTo(im);
            Forward(re, im);
            for (int i = 0; i < size; i++)
                (re[i], im[i]) = (re[i] * x[i] - im[i] * y[i], re[i] * y[i] + im[i] * x[i]);
            Inverse(re, im);
            Vectors.AddScaled(result[start..], re, 1.0 / size);
            Vectors.AddScaled(result[(start + piece)..], im, 1.0 / size);
        }
        return result[..(signal.Length + kernel.Length - 1)];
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

    [MethodImpl(Jit.Hot)]
    private void Forward(Span<double> re, Span<double> im)
    {
        int half = re.Length / 2;
        if (re.Length > LeafSize)
        {
            Stage(re, im, half, forward: true);
            Forward(re[..half], im[..half]);
            Forward(re[half..], im[half..]);
            return;
        }
        for (; half > 2; half /= 2)
            Stage(re, im, half, forward: true);

        // The last two stages have only the twiddles 1 and -i.
        for (int i = 0; i < re.Length; i += 4)
        {
            Span<double> x = re.Slice(i, 4),
                y = im.Slice(i, 4);
            double a = x[0] + x[2],
                b = x[1] + x[3],
                c = x[0] - x[2],
                d = y[1] - y[3];
            double e = y[0] + y[2],
                f = y[1] + y[3],
                g = y[0] - y[2],
                h = x[3] - x[1];
            (x[0], x[1], x[2], x[3]) = (a + b, a - b, c + d, c - d);
            (y[0], y[1], y[2], y[3]) = (e + f, e - f, g + h, g - h);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Inverse(Span<double> re, Span<double> im)
    {
        int half = re.Length / 2;
        if (re.Length > LeafSize)
        {
            Inverse(re[..half], im[..half]);
            Inverse(re[half..], im[half..]);
            Stage(re, im, half, forward: false);
            return;
        }
        for (int i = 0; i < re.Length; i += 4)
        {
            Span<double> x = re.Slice(i, 4),
                y = im.Slice(i, 4);
            double a = x[0] + x[1],
                b = x[0] - x[1],
                c = x[2] + x[3],
                d = y[3] - y[2];
            double e = y[0] + y[1],
                f = y[0] - y[1],
                g = y[2] + y[3],
                h = x[2] - x[3];
            (x[0], x[1], x[2], x[3]) = (a + c, b + d, a - c, b - d);
            (y[0], y[1], y[2], y[3]) = (e + g, f + h, e - g, f - h);
        }
        for (half = 4; half < re.Length; half *= 2)
            Stage(re, im, half, forward: false);
    }

    /// <summary>The butterflies between points that lie <paramref name="half"/> apart, which is at least 4.</summary>
    [MethodImpl(Jit.Hot)]
    private void Stage(Span<double> re, Span<double> im, int half, bool forward)
    {
        Debug.Assert(im.Length == re.Length && re.Length % (2 * half) == 0);
        Debug.Assert(2 * half <= Math.Min(cosines.Length, sines.Length));
        fixed (
            double* x = re,
                y = im,
                c = &cosines[half],
                s = &sines[half]
        )
        {
            for (int start = 0; start < re.Length; start += 2 * half)
            {
                if (half < Vector<double>.Count)
                    Butterflies(x + start, y + start, c, s, half, forward);
                else
                    Butterflies(
                        (Vector<double>*)(x + start),
                        (Vector<double>*)(y + start),
                        (Vector<double>*)c,
                        (Vector<double>*)s,
                        half / Vector<double>.Count,
                        forward
                    );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Butterflies(
        Vector<double>* x,
        Vector<double>* y,
        Vector<double>* c,
        Vector<double>* s,
        int half,
        bool forward
    )
    {
        for (int i = 0, j = half; forward && i < half; i++, j++)
        {
            Vector<double> dx = x[i] - x[j],
                dy = y[i] - y[j];
            (x[i], y[i]) = (x[i] + x[j], y[i] + y[j]);
            (x[j], y[j]) = (dx * c[i] - dy * s[i], dx * s[i] + dy * c[i]);
        }
        for (int i = 0, j = half; !forward && i < half; i++, j++)
        {
            Vector<double> tx = x[j] * c[i] + y[j] * s[i],
                ty = y[j] * c[i] - x[j] * s[i];
            (x[i], x[j]) = (x[i] + tx, x[i] - tx);
            (y[i], y[j]) = (y[i] + ty, y[i] - ty);
        }
    }

    /// <summary>The same where a vector is wider than the stage.</summary>
    private static void Butterflies(double* x, double* y, double* c, double* s, int half, bool forward)
    {
        for (int i = 0, j = half; i < half; i++, j++)
        {
            double tx = forward ? x[j] : x[j] * c[i] + y[j] * s[i],
                ty = forward ? y[j] : y[j] * c[i] - x[j] * s[i];
            double dx = x[i] - tx,
                dy = y[i] - ty;
            (x[i], y[i]) = (x[i] + tx, y[i] + ty);
            (x[j], y[j]) = forward ? (dx * c[i] - dy * s[i], dx * s[i] + dy * c[i]) : (dx, dy);
        }
    }
}
