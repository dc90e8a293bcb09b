using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Methods;

/// <summary>Critical values at one level, for each lane's own degrees of freedom.</summary>
internal sealed unsafe class CriticalValues
{
    public const int MostDegrees = 64;
    private const int StepsPerDegree = 16;
    private const double ReachBelow = 1.7;

    private static CriticalValues? latest;

    private readonly double[] table = new double[StepsPerDegree * MostDegrees + 2];
    private readonly double reachAbove;

    private CriticalValues(double alpha)
    {
        Alpha = alpha;
        for (int i = StepsPerDegree; i < table.Length; i++)
            table[i] = ChiSquare.Critical(alpha, (double)i / StepsPerDegree);
        reachAbove = Math.Max(0.5, table[StepsPerDegree] * (table[StepsPerDegree] - 1.8) / 4);
    }

    public double Alpha { get; }

    /// <summary>A run of many scenarios has one level, so the last table is kept.</summary>
    public static CriticalValues For(double alpha) =>
        latest is { } known && known.Alpha == alpha ? known : latest = new(alpha);

    /// <summary>The chi-square's critical value: exact for whole degrees, within 1e-3 between them, and 0 for none.</summary>
    [MethodImpl(Vectors.Hot)]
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
    /// spread. The factors are twice the worst error found over weights of every shape, which a test checks.
    /// </remarks>
    public (Lanes Low, Lanes High) ForWeights(Lanes sum, Lanes squares, Lanes cubes)
    {
        var scale = squares / sum;
        var centre = scale * At(sum / scale + Simd.All(1e-9));
        var spread = Simd.Abs(cubes / squares - scale);
        return (centre * (1 - 1e-3) - spread * ReachBelow, centre * (1 + 1e-3) + spread * reachAbove);
    }
}
