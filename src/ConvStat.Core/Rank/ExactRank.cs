using System.Numerics;

namespace ConvStat.Rank;

/// <summary>A side as generating polynomials with whole coefficients, the first and last of each positive.</summary>
internal sealed record PolynomialSide(int Offset, BigInteger[][] Polynomials)
{
    public int Degree => Polynomials.Sum(polynomial => polynomial.Length - 1);
}

/// <summary>The parts of the rank that need exact arithmetic (Lemma 2, Theorem 1, and supports with gaps).</summary>
/// <param name="SharesRoot">Whether two variables, of either side, have a root in common.</param>
internal sealed record ExactRank(int Rank, int GcdDegree, bool SumsAreEqual, bool SharesRoot)
{
    /// <summary>
    /// A prime can only lower a rank or raise a gcd's degree, and only if it divides one particular determinant. That
    /// all of these do has a chance below 1e-12 even at the largest sizes.
    /// </summary>
    private const int Primes = 4;

    public static ExactRank Of(IReadOnlyList<PolynomialSide> sides, int points, JobControl control)
    {
        var polynomials = sides.SelectMany(side => side.Polynomials).ToList();
        int most = Math.Min(points - 1, polynomials.Sum(polynomial => polynomial.Count(weight => !weight.IsZero) - 1));
        var best = new ExactRank(0, int.MaxValue, true, true);
        foreach (var field in PrimeField.For([.. polynomials.SelectMany(weights => weights)], control).Take(Primes))
        {
            long[][][] reduced = [.. sides.Select(side => Array.ConvertAll(side.Polynomials, field.Reduce))];
            long[][] products = Array.ConvertAll(reduced, side => side.Aggregate(field.Multiply));

            // The gcd of a side's leave-one-out products is the whole product over the lcm of its factors.
            long[] gcd = reduced
                .Select((side, s) => field.Divide(products[s], Lcm(field, side)).Quotient)
                .Aggregate(field.Gcd);
            var rows = sides.SelectMany(
                (side, s) => reduced[s].SelectMany(x => Directions(field, x, products[s], side.Offset, points))
            );
            best = new(
                best.Rank < most ? Math.Max(best.Rank, field.Rank(rows, points, most)) : most,
                Math.Min(best.GcdDegree, gcd.Length - 1),
                best.SumsAreEqual
                    && sides[0].Offset == sides[^1].Offset
                    && field.Monic(products[0]).SequenceEqual(field.Monic(products[^1])),
                best.SharesRoot
                    && Lcm(field, reduced.SelectMany(side => side)).Length - 1 < sides.Sum(side => side.Degree)
            );
        }
        return best;
    }

    private static long[] Lcm(PrimeField field, IEnumerable<long[]> polynomials) =>
        polynomials.Aggregate(
            (multiple, x) => field.Multiply(multiple, field.Divide(x, field.Gcd(multiple, x)).Quotient)
        );

    /// <summary>How the sum's distribution moves when mass of one variable goes from its least value to another.</summary>
    private static IEnumerable<long[]> Directions(
        PrimeField field,
        long[] variable,
        long[] product,
        int offset,
        int points
    )
    {
        long[] others = field.Divide(product, variable).Quotient;
        for (int j = 1, previous = 0; j < variable.Length; j++)
        {
            if (variable[j] == 0)
                continue;
            // Steps between neighbouring values span the same space, and keep the rows narrow.
            var row = new long[points];
            field.AddScaled(row.AsSpan(offset + j), others, 1);
            field.AddScaled(row.AsSpan(offset + previous), others, -1);
            previous = j;
            yield return row;
        }
    }
}
