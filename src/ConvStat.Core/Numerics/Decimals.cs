using System.Globalization;

namespace ConvStat.Numerics;

/// <summary>Exact arithmetic on the values of a lattice.</summary>
internal static class Decimals
{
    /// <summary>The same number without trailing zeros, so that 1.50 and 1.5 print alike.</summary>
    public static decimal Trim(decimal value) => value == 0 ? 0 : value / 1.0000000000000000000000000000m;

    /// <summary>The mantissa over ten to the power of the scale.</summary>
    public static decimal Of(long mantissa, int scale) =>
        new((int)Math.Abs(mantissa), (int)(Math.Abs(mantissa) >> 32), 0, mantissa < 0, (byte)scale);

    /// <summary>A number rounded to its first few digits.</summary>
    public static double ToDigits(double value, int digits) =>
        double.Parse(
            value.ToString($"E{TextFormat.Of(digits - 1)}", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );

    public static decimal Gcd(decimal a, decimal b)
    {
        while (b != 0)
            (a, b) = (b, a % b);
        return Math.Abs(a);
    }

    /// <summary>The nearest multiple of the step. Halves go away from zero, as they do in a spreadsheet.</summary>
    public static decimal RoundTo(decimal value, decimal step) =>
        Math.Round(value / step, MidpointRounding.AwayFromZero) * step;
}
