using System.Numerics;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Rank;

/// <summary>
/// All roots of a polynomial by Aberth's iteration. MathNet's companion matrix costs the cube of the degree, and can
/// return roots at zero that are not there.
/// </summary>
internal static class RootFinder
{
    /// <param name="polynomial">Lowest coefficient first; the first and the last are not zero.</param>
    public static IEnumerable<Complex> Roots(BigInteger[] polynomial, JobControl control) =>
        polynomial.Length < 2
            ? []
            : SquareFree
                .Factors(polynomial, control)
                .SelectMany(part =>
                    SimpleRoots(part.Factor, control).SelectMany(root => Enumerable.Repeat(root, part.Power))
                )
                .Select(root => new Complex(Snap(root.Real, root), Snap(root.Imaginary, root)))
                .OrderBy(root => (float)root.Real)
                .ThenBy(root => root.Imaginary);

    private static double Snap(double part, Complex root) => Math.Abs(part) < 1e-13 * root.Magnitude ? 0 : part;

    private static Complex[] SimpleRoots(BigInteger[] polynomial, JobControl control)
    {
        double[] logs = Array.ConvertAll(polynomial, c =>
            c.IsZero ? double.NegativeInfinity : BigInteger.Log(BigInteger.Abs(c))
        );
        var divisor = BigInteger.One << Math.Max(0, (int)(logs.Max() / Math.Log(2)) - 900);
        double[] coefficients = Array.ConvertAll(polynomial, c => (double)(c / divisor));
        Vectors.Scale(coefficients, Math.Pow(2, -Math.Floor(Math.Log(coefficients.Max(Math.Abs), 2))));

        Complex[] roots = StartingPoints(logs);
        var settled = new bool[roots.Length];
        for (int round = 0; round < 200 && settled.Contains(false); round++)
        {
            control.Check();
            for (int i = 0; i < roots.Length; i++)
                settled[i] = settled[i] || Improve(coefficients, roots, i);
        }
        return roots;
    }

    /// <summary>Circles whose radii are the slopes of the upper hull of the coefficients' logarithms.</summary>
    private static Complex[] StartingPoints(double[] logs)
    {
        var roots = new Complex[logs.Length - 1];
        for (int from = 0, to; from < roots.Length; from = to)
        {
            to = roots.Length;
            for (int k = to - 1; k > from; k--)
            {
                if ((logs[k] - logs[from]) / (k - from) > (logs[to] - logs[from]) / (to - from))
                    to = k;
            }
            double radius = Math.Exp(Math.Max(-700, Math.Min(700, (logs[from] - logs[to]) / (to - from))));
            for (int k = from; k < to; k++)
                roots[k] = Complex.FromPolarCoordinates(radius, 2 * Math.PI * (k - from) / (to - from) + 0.7 + from);
        }
        return roots;
    }

    /// <returns>Whether the polynomial was already zero there, but for rounding.</returns>
    [MethodImpl(Jit.Hot)]
    private static bool Improve(double[] coefficients, Complex[] roots, int index)
    {
        // Outside the unit circle the reversed polynomial is evaluated at 1 / z, so that nothing overflows.
        int degree = roots.Length;
        Complex z = roots[index],
            value = 0,
            slope = 0,
            repulsion = 0;
        bool outside = z.Magnitude > 1;
        var x = outside ? 1 / z : z;
        double size = 0,
            radius = x.Magnitude;
        for (int k = 0; k <= degree; k++)
        {
            double coefficient = coefficients[outside ? k : degree - k];
            slope = slope * x + value;
            value = value * x + coefficient;
            size = size * radius + Math.Abs(coefficient);
        }
        for (int other = 0; other < degree; other++)
        {
            if (other != index)
                repulsion += 1 / (z - roots[other]);
        }
        var step = 1 / ((outside ? x * (degree - x * slope / value) : slope / value) - repulsion);
        if (step.Magnitude < double.MaxValue)
            roots[index] = z - step;
        return value.Magnitude <= 1e-15 * (degree + 1) * size;
    }
}
