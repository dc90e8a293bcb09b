using System.Collections.Concurrent;
using MathNet.Numerics;

namespace ConvStat.Numerics;

/// <summary>Student's t distribution. With infinite degrees of freedom it is the normal.</summary>
internal readonly record struct StudentT(double Degrees)
{
    /// <summary>Beyond this, MathNet's continued fraction is less accurate than the normal is.</summary>
    private const double MostDegrees = 1e5;

    /// <summary>Every group of a fleet asks for the same few critical values.</summary>
    private static readonly ConcurrentDictionary<(double Degrees, double Tail), double> Known = new();

    public static StudentT Normal => new(double.PositiveInfinity);

    /// <summary>The tail of Fisher's F distribution at <paramref name="x"/>.</summary>
    public static double FisherTail(double x, double numerator, double denominator) =>
        x <= 0
            ? 1
            : SpecialFunctions.BetaRegularized(
                denominator / 2,
                numerator / 2,
                denominator / (denominator + numerator * x)
            );

    /// <summary>The probability of more than <paramref name="x"/>.</summary>
    public double Tail(double x) =>
        Degrees > MostDegrees ? SpecialFunctions.Erfc(x / Math.Sqrt(2)) / 2
        : x < 0 ? 1 - Tail(-x)
        : FisherTail(x * x, 1, Degrees) / 2;

    /// <summary>The value with probability <paramref name="tail"/> above it; 0 for a tail of a half or more.</summary>
    public double Critical(double tail)
    {
        if (Known.TryGetValue((Degrees, tail), out double critical))
            return critical;
        critical = Search(tail);
        if ((Degrees % 1 == 0 || Degrees > MostDegrees) && Known.Count < 10_000)
            Known[(Degrees, tail)] = critical;
        return critical;
    }

    private double Search(double tail)
    {
        if (tail >= 0.5)
            return 0;
        double low = Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * Math.Max(tail, 1e-300)),
            high = low;
        if (Degrees > MostDegrees)
            return low;
        while (Tail(high) > tail && high < 1e100)
            (low, high) = (high, 2 * high);
        while (high - low > 1e-11 * high)
        {
            double middle = (low + high) / 2;
            (low, high) = Tail(middle) > tail ? (middle, high) : (low, middle);
        }
        return high;
    }
}
