using System.Runtime.CompilerServices;
using ConvStat.Methods;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>A screen's finding, a bit for each lane. A rejection counts only where the lane is settled.</summary>
internal readonly record struct ScreenResult(int Rejected, int Settled)
{
    /// <summary>Settles the lanes whose statistic is clear of a range that holds the critical value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScreenResult Outside(Lanes statistic, Lanes low, Lanes high)
    {
        int rejected = Bits(Above(statistic, high));
        return new(rejected, rejected | Bits(Above(low, statistic)));
    }

    /// <summary>Settles the lanes whose statistic is further from the critical value than rounding could carry it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScreenResult Against(Lanes statistic, Lanes critical, Lanes error = default) =>
        Outside(statistic, critical * (1 - 1e-6) - error, critical * (1 + 1e-6) + error);

    public ScreenResult Where(int trusted) => new(Rejected, Settled & trusted);
}

/// <summary>
/// Decides several replicates at once with vector instructions, at each rank. It never gives a p-value: a replicate
/// near the critical value, or one whose rank or cells hang on rounding, is left to the <see cref="ReplicateTest"/>.
/// </summary>
internal delegate void ReplicateScreen(ScreenResult[] results);
