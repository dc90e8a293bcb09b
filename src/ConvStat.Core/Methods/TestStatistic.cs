using ConvStat.Numerics;

namespace ConvStat.Methods;

/// <summary>What every method computes.</summary>
internal readonly record struct TestStatistic(double Value, double DegreesOfFreedom, double PValue)
{
    public static TestStatistic NothingToTest => new(0, 0, 1);

    public static TestStatistic ChiSquared(double statistic, double degrees) =>
        new(statistic, degrees, ChiSquare.Tail(statistic, degrees));
}
