using System.Runtime.CompilerServices;

namespace ConvStat.Numerics;

/// <summary>
/// The tail of a weighted sum of chi-squares on one degree of freedom, with relative accuracy. It inverts the moment
/// generating function by the trapezoid rule, along a parabola through the saddlepoint of <c>exp(K(s) - s x) / s</c>.
/// </summary>
internal static class WeightedChiSquare
{
    /// <param name="lastDegrees">The degrees of freedom of the last term, which need not be whole.</param>
    /// <param name="digits">About how many must be right.</param>
    public static double Tail(double x, ReadOnlySpan<double> weights, double lastDegrees = 1, int digits = 12)
    {
        if (x <= 0)
            return 1;
        double greatest = 0,
            extra = lastDegrees - 1;
        foreach (double weight in weights)
            greatest = Math.Max(greatest, weight);
        if (x > greatest * (4.0 * (weights.Length + extra) + 4000))
            return 0;

        // Below the mean the contour passes left of the pole at 0, and the integral is the tail less 1.
        bool upper = x >= Vectors.Sum(weights) + extra * weights[^1];
        double branch = 0.5 / greatest;
        double saddle = upper
            ? Saddlepoint(x, weights, extra, 0, branch)
            : Saddlepoint(x, weights, extra, -((weights.Length + extra) / 2.0 + 1) / x, 0);

        Span<double> rates = weights.Length <= 128 ? stackalloc double[weights.Length] : new double[weights.Length];
        double exponent = -saddle * x,
            curvature = 1 / (saddle * saddle);
        for (int j = 0; j < weights.Length; j++)
        {
            double distance = 1 - 2 * weights[j] * saddle;
            rates[j] = 2 * weights[j] / distance;
            exponent -= 0.5 * Math.Log(distance);
            curvature += 0.5 * rates[j] * rates[j];
        }

        exponent -= 0.5 * extra * Math.Log(1 - 2 * weights[^1] * saddle);
        curvature += 0.5 * extra * rates[^1] * rates[^1];

        // A parabola that bends too soon runs into the branch points of the small weights; a flatter one clears them.
        double bend = 1 / (3 * (upper ? branch - saddle : -saddle)),
            integral;
        while (
            !new Contour(x, saddle, bend, rates, extra, Math.Pow(0.1, digits / 2.0)).TryIntegrate(
                1 / Math.Sqrt(curvature),
                out integral
            )
        )
            bend /= 4;
        double part = Math.Exp(exponent + Math.Log(integral / (Math.PI * Math.Abs(saddle))));
        return Math.Max(0, Math.Min(1, upper ? part : 1 - part));
    }

    /// <summary>Any point between the singularities gives the right integral, so a few digits are enough.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Saddlepoint(double x, ReadOnlySpan<double> weights, double extra, double low, double high)
    {
        double s = (low + high) / 2;
        for (int step = 0; step < 200; step++)
        {
            double last = weights[^1] / (1 - 2 * weights[^1] * s);
            double slope = extra * last - x - 1 / s,
                curvature = 2 * extra * last * last + 1 / (s * s);
            foreach (double weight in weights)
            {
                double term = weight / (1 - 2 * weight * s);
                slope += term;
                curvature += 2 * term * term;
            }
            if (slope * slope < 1e-4 * curvature)
                break;
            (low, high) = slope > 0 ? (low, s) : (s, high);
            double next = s - slope / curvature;
            s = next > low && next < high ? next : (low + high) / 2;
        }
        return s;
    }

    /// <summary>The path <c>s = saddle + bend t^2 + i t</c>, with the integrand scaled to 1 at t = 0.</summary>
    /// <param name="extra">The last term's degrees of freedom beyond 1.</param>
    private readonly ref struct Contour(
        double x,
        double saddle,
        double bend,
        ReadOnlySpan<double> rates,
        double extra,
        double agreement
    )
    {
        private readonly ReadOnlySpan<double> rates = rates;

        public bool TryIntegrate(double width, out double integral)
        {
            double step = width / 2;
            integral = 0;
            if (!TrySum(step, step, out double sum))
                return false;
            integral = (sum + 0.5) * step;
            for (int halving = 0; halving < 12; halving++, step /= 2)
            {
                if (!TrySum(step / 2, step, out double between))
                    return false;
                double previous = integral;
                integral = (integral + between * step) / 2;
                // Each halving squares the error, so agreement to six digits leaves about twelve.
                if (Math.Abs(integral - previous) < agreement * integral)
                    break;
            }
            return true;
        }

        private bool TrySum(double first, double step, out double sum)
        {
            sum = 0;
            double least = 1;
            for (double t = first; least > 0.1 * agreement * agreement; t += step)
            {
                sum += At(t, out double magnitude);
                if (magnitude > 4 * least)
                    return false;
                least = Math.Min(least, magnitude);
            }
            return true;
        }

        [MethodImpl(Jit.Hot)]
        private double At(double t, out double magnitude)
        {
            // Every factor turns the product clockwise by less than a half turn, so crossings count its windings.
            double shift = bend * t * t,
                re = 1,
                im = 0,
                logSize = 0;
            int halfTurns = 0;
            foreach (double rate in rates)
            {
                double a = 1 - rate * shift,
                    b = -rate * t;
                (re, im) = (re * a - im * b, re * b + im * a);
                if (im > 0)
                    (re, im, halfTurns) = (-re, -im, halfTurns + 1);
                double size = Math.Abs(re) - im;
                if (size is > 1e100 or < 1e-100)
                    (re, im, logSize) = (re / size, im / size, logSize + Math.Log(size));
            }
            double phase = 0.5 * (Math.Atan2(Math.Abs(im), re) + Math.PI * halfTurns) - x * t;
            if (extra != 0)
            {
                double a = 1 - rates[^1] * shift,
                    b = rates[^1] * t;
                phase += 0.5 * extra * Math.Atan2(b, a);
                logSize += 0.5 * extra * Math.Log(a * a + b * b);
            }
            double modulus = Math.Exp(-x * shift - 0.5 * logSize) / Math.Sqrt(Math.Sqrt(re * re + im * im));

            // The remaining factor is (ds / i dt) * saddle / s.
            double real = saddle + shift,
                slope = -2 * bend * t,
                scale = saddle / (real * real + t * t);
            double factorRe = scale * (real + slope * t),
                factorIm = scale * (slope * real - t);
            magnitude = modulus * Math.Sqrt(factorRe * factorRe + factorIm * factorIm);
            return modulus * (Math.Cos(phase) * factorRe - Math.Sin(phase) * factorIm);
        }
    }
}
