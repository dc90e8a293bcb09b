using System.Numerics;

namespace ConvStat.Numerics;

/// <summary>The exact number that a double stands for.</summary>
internal readonly record struct Fraction(BigInteger Numerator, BigInteger Denominator)
{
    private static readonly BigInteger Precision = BigInteger.Pow(10, 14);

    /// <summary>The simplest fraction within a relative 1e-14 of a non-negative number. A whole number is itself.</summary>
    public static Fraction Simplest(double value)
    {
        if (value == Math.Floor(value))
            return new(new BigInteger(value), 1);
        int doublings = 0;
        for (; value != Math.Floor(value); doublings++)
            value *= 2;
        BigInteger numerator = new(value),
            denominator = Precision << doublings;
        return Between(new(numerator * (Precision - 1), denominator), new(numerator * (Precision + 1), denominator));
    }

    /// <summary>The numerators of the simplest fractions over their common denominator.</summary>
    public static BigInteger[] CommonNumerators(double[] values)
    {
        var fractions = Array.ConvertAll(values, Simplest);
        var common = fractions.Aggregate(BigInteger.One, (multiple, f) =>
            multiple * (f.Denominator / BigInteger.GreatestCommonDivisor(multiple, f.Denominator))
        );
        return Array.ConvertAll(fractions, f => f.Numerator * (common / f.Denominator));
    }

    /// <summary>Follows the continued fraction that both ends share, and closes it with the least term that fits.</summary>
    private static Fraction Between(Fraction low, Fraction high)
    {
        var whole = BigInteger.DivRem(low.Numerator, low.Denominator, out var rest);
        if (rest.IsZero)
            return new(whole, 1);
        if ((whole + 1) * high.Denominator <= high.Numerator)
            return new(whole + 1, 1);
        var inverse = Between(
            new(high.Denominator, high.Numerator - whole * high.Denominator),
            new(low.Denominator, rest)
        );
        return new(whole * inverse.Numerator + inverse.Denominator, inverse.Numerator);
    }
}
