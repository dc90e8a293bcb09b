using ConvStat.Numerics;

namespace ConvStat.Inference;

internal enum TestKind
{
    Fit,
    Equality,
    SubIndependence,
}

internal enum Method
{
    Regularized,
    Wald,
    Pearson,
    Oracle,
}

/// <summary>What every method computes.</summary>
internal readonly record struct Outcome(double Statistic, double DegreesOfFreedom, double PValue)
{
    public static Outcome NothingToTest => new(0, 0, 1);

    public static Outcome ChiSquared(double statistic, double degrees) =>
        new(statistic, degrees, ChiSquare.Tail(statistic, degrees));
}
