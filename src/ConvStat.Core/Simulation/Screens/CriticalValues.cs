using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Numerics;

namespace ConvStat.Simulation.Screens;

/// <summary>Critical values at one level, for each lane's own degrees of freedom.</summary>
internal sealed unsafe class CriticalValues
{
    public const int MostDegrees = PoolingRule.MostCells;
    private const int StepsPerDegree = 16;

    private static CriticalValues? latest;

    private readonly double[] table = new double[StepsPerDegree * MostDegrees + 2];
    private readonly double cubeReach;
    private readonly double fourthReach;

    private CriticalValues(double alpha)
    {
        Alpha = alpha;
        for (int i = StepsPerDegree; i < table.Length; i++)
            table[i] = ChiSquare.Critical(alpha, (double)i / StepsPerDegree);
        double first = table[StepsPerDegree];
        cubeReach = Math.Max(1.7, first * (first - 1.8) / 4);
        fourthReach = Math.Max(alpha > 0.3 ? 5.2 : 3.2, first * first * first / 40);
    }

    public double Alpha { get; }

    /// <summary>A run of many scenarios has one level, so the last table is kept.</summary>
    public static CriticalValues For(double alpha) =>
        latest is { } known && known.Alpha == alpha ? known : latest = new(alpha);

    /// <summary>The chi-square's critical value: exact for whole degrees, within 1e-3 between them, and 0 for none.</summary>
    [MethodImpl(Jit.Hot)]
    public Lanes At(Lanes degrees)
    {
        var values = degrees * StepsPerDegree;
        for (double* lane = (double*)&values, end = lane + Lanes.Count; lane < end; lane++)
        {
            double position = *lane >= 0 && *lane <= table.Length - 2 ? *lane : 0;
            int index = (int)position;
            *lane = table[index] + (position - index) * (table[index + 1] - table[index]);
        }
        return values;
    }

    /// <summary>A range that holds the critical value of a weighted sum of chi-squares, from the weights' power sums.</summary>
    /// <remarks>
    /// The scaled chi-square with the same mean and variance is exact for equal weights, and its error grows with their
    /// spread. The factors here and in <see cref="Decide"/> are about twice the worst error found over weights of every
    /// shape, which a test checks.
    /// </remarks>
    /// <param name="cubes">May be too large.</param>
    [MethodImpl(Jit.Hot)]
    public (Lanes Low, Lanes High) ForWeights(Lanes sum, Lanes squares, Lanes cubes)
    {
        var scale = squares / sum;
        var centre = scale * At(sum / scale + Simd.All(1e-9));
        var spread = Simd.Abs(cubes / squares - scale);
        return (centre * (1 - 1e-3) - spread * 1.7, centre * (1 + 1e-3) + spread * cubeReach);
    }

    /// <summary>
    /// A closer look at one statistic. Two large weights are taken as they are, and the rest as the shifted and scaled
    /// chi-square that has their first three moments.
    /// </summary>
    /// <param name="large">Roughly the two greatest weights, or 0. </param>
    /// <param name="sums">The sums of the first four powers of all the weights.</param>
    /// <returns>Whether the statistic is rejected, or null if it is too close to tell.</returns>
    [MethodImpl(Jit.Hot)]
    public bool? Decide(
        double statistic,
        (double A, double B) large,
        (double First, double Second, double Third, double Fourth) sums
    )
    {
        var (a, b) = large;
        double first = sums.First - a - b,
            second = sums.Second - a * a - b * b,
            third = sums.Third - a * a * a - b * b * b;
        if (
            !(a >= 0 && b >= 0 && first > 0 && second > 0 && third > 0 && third / second < 1.2 && third / second > 0.01)
        )
            return null;
        double scale = third / second,
            degrees = second / (scale * scale),
            shift = first - scale * degrees,
            spread = Math.Sqrt(sums.Second);
        double missedFourth = Math.Abs(sums.Fourth - a * a * a * a - b * b * b * b - third * scale);
        double reach = fourthReach * (missedFourth / (spread * sums.Second) + 1e-3 * spread);
        return WeightedChiSquare.Tail(statistic - shift - reach, [a, b, scale], degrees, digits: 4) < Alpha * 0.998
                ? true
            : WeightedChiSquare.Tail(statistic - shift + reach, [a, b, scale], degrees, digits: 4) > Alpha * 1.002
                ? false
            : null;
    }
}
