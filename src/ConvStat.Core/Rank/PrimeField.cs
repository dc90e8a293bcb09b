using System.Numerics;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Rank;

/// <summary>Polynomials, lowest coefficient first, and row reduction modulo a 31-bit prime.</summary>
internal sealed class PrimeField(long prime, JobControl control)
{
    /// <summary>
    /// Primes that divide none of the weights. They are drawn from a hash of the weights, so the answer is repeatable,
    /// yet no round number that a user might type is unlucky every time.
    /// </summary>
    public static IEnumerable<PrimeField> For(IReadOnlyList<BigInteger> weights, JobControl control)
    {
        var random = new RandomStream(RandomStream.Hash(weights.Select(weight => (long)(weight & long.MaxValue))), 0);
        while (true)
        {
            long candidate = (long)(random.NextBits() >> 34) | (1L << 30) | 1;
            if (IsPrime(candidate) && weights.All(weight => weight.IsZero || !(weight % candidate).IsZero))
                yield return new(candidate, control);
        }
    }

    public long[] Reduce(BigInteger[] polynomial) =>
        Array.ConvertAll(polynomial, coefficient => (long)(coefficient % prime));

    public long[] Derivative(long[] a) => [.. a.Skip(1).Select((coefficient, i) => coefficient * (i + 1) % prime)];

    public long[] Monic(long[] a)
    {
        long inverse = Inverse(a[^1]);
        return Array.ConvertAll(a, coefficient => coefficient * inverse % prime);
    }

    public long[] Multiply(long[] a, long[] b)
    {
        var product = new long[a.Length + b.Length - 1];
        for (int i = 0; i < b.Length; i++)
            AddScaled(product.AsSpan(i), a, b[i]);
        return Settle(product);
    }

    public (long[] Quotient, long[] Remainder) Divide(long[] a, long[] b)
    {
        control.Check();
        long[] rest = [.. a],
            quotient = new long[Math.Max(0, a.Length - b.Length + 1)];
        long inverse = Inverse(b[^1]);
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = rest[i + b.Length - 1] % prime * inverse % prime;
            AddScaled(rest.AsSpan(i), b, prime - quotient[i]);
        }
        return (quotient, Settle(rest));
    }

    public long[] Gcd(long[] a, long[] b)
    {
        while (b.Length > 0)
            (a, b) = (b, Divide(a, b).Remainder);
        return a;
    }

    /// <summary>Adds a multiple of the source, which must be reduced. The target stays below the prime's square.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddScaled(Span<long> target, ReadOnlySpan<long> source, long factor)
    {
        long square = prime * prime;
        factor = factor < 0 ? factor + prime : factor;
        for (int i = 0; i < source.Length; i++)
        {
            long excess = target[i] + factor * source[i] - square;
            target[i] = excess + ((excess >> 63) & square);
        }
    }

    /// <summary>The dimension of the rows' span. It destroys them, and stops once it reaches <paramref name="most"/>.</summary>
    public int Rank(IEnumerable<long[]> rows, int width, int most)
    {
        // Each pivot row is stored from its leading 1 to its last non-zero entry.
        var pivots = new long[]?[width];
        int rank = 0;
        foreach (long[] row in rows.TakeWhile(_ => rank < most))
        {
            control.Check();
            for (int column = 0; column < width; column++)
            {
                long lead = row[column] % prime;
                if (lead == 0)
                    continue;
                if (pivots[column] is { } pivot)
                {
                    AddScaled(row.AsSpan(column), pivot, -lead);
                    continue;
                }
                long inverse = Inverse(lead);
                pivots[column] = Array.ConvertAll(Settle(row.AsSpan(column)), entry => entry * inverse % prime);
                rank++;
                break;
            }
        }
        return rank;
    }

    private static bool IsPrime(long odd)
    {
        for (long divisor = 3; divisor * divisor <= odd; divisor += 2)
        {
            if (odd % divisor == 0)
                return false;
        }
        return true;
    }

    private long Inverse(long value) => (long)BigInteger.ModPow(value, prime - 2, prime);

    /// <summary>Reduces the coefficients and drops the leading zeros.</summary>
    private long[] Settle(Span<long> coefficients)
    {
        int length = 0;
        for (int i = 0; i < coefficients.Length; i++)
        {
            coefficients[i] %= prime;
            if (coefficients[i] != 0)
                length = i + 1;
        }
        return coefficients[..length].ToArray();
    }
}
