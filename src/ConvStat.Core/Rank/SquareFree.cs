using System.Numerics;

namespace ConvStat.Rank;

/// <summary>Splits off repeated roots exactly (Yun's method), since floating point scatters them into a ring.</summary>
internal static class SquareFree
{
    /// <summary>The work of the whole-number gcd grows quickly with the number of distinct roots.</summary>
    private const int MostDistinct = 48;

    /// <summary>Factors without repeated roots, and their powers. A polynomial too large to split comes back whole.</summary>
    public static IEnumerable<(BigInteger[] Factor, int Power)> Factors(BigInteger[] polynomial, JobControl control)
    {
        var field = PrimeField.For(polynomial, control).First();
        long[] reduced = field.Reduce(polynomial);
        int repeated = field.Gcd(reduced, field.Derivative(reduced)).Length - 1;
        if (repeated == 0 || polynomial.Length - 1 - repeated > MostDistinct)
        {
            yield return (polynomial, 1);
            yield break;
        }
        BigInteger[] rest = polynomial,
            slope = Derivative(polynomial);
        for (int power = 0; rest.Length > 1; power++)
        {
            var common = Gcd(rest, slope, control);
            if (power > 0 && common.Length > 1)
                yield return (common, power);
            rest = Quotient(rest, common);
            slope = Trim([
                .. Derivative(rest)
                    .Zip(Quotient(slope, common).Concat(Enumerable.Repeat(BigInteger.Zero, rest.Length)), (a, b) =>
                        b - a
                    ),
            ]);
        }
    }

    private static BigInteger[] Derivative(BigInteger[] a) =>
        [.. a.Skip(1).Select((coefficient, i) => coefficient * (i + 1))];

    private static BigInteger[] Trim(BigInteger[] a) =>
        [.. a.Take(Array.FindLastIndex(a, coefficient => !coefficient.IsZero) + 1)];

    private static BigInteger[] Primitive(BigInteger[] a)
    {
        var content = a.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
        return Array.ConvertAll(a, coefficient => coefficient / content);
    }

    private static BigInteger[] Gcd(BigInteger[] a, BigInteger[] b, JobControl control)
    {
        while (b.Length > 0)
        {
            while (a.Length >= b.Length)
            {
                control.Check();
                BigInteger[] divisor = b;
                var (lead, shift) = (a[^1], a.Length - b.Length);
                a = Trim([.. a.Select((c, i) => c * divisor[^1] - (i < shift ? 0 : lead * divisor[i - shift]))]);
            }
            (a, b) = (b, Primitive(a));
        }
        return Primitive(a);
    }

    private static BigInteger[] Quotient(BigInteger[] a, BigInteger[] divisor)
    {
        BigInteger[] rest = [.. a],
            quotient = new BigInteger[Math.Max(0, a.Length - divisor.Length + 1)];
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = rest[i + divisor.Length - 1] / divisor[^1];
            for (int j = 0; j < divisor.Length; j++)
                rest[i + j] -= quotient[i] * divisor[j];
        }
        return quotient;
    }
}
