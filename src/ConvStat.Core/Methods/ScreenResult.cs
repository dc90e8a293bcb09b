using System.Runtime.CompilerServices;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Methods;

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
