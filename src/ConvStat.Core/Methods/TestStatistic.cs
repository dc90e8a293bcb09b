using ConvStat.Numerics;

namespace ConvStat.Methods;

/// <summary>What every method computes.</summary>
internal readonly record struct TestStatistic(double Value, double DegreesOfFreedom, double PValue)
{
    public static TestStatistic NothingToTest => new(0, 0, 1);

    /// <summary>The best of some scores that were each tested in one direction. A normal score has 0 degrees of freedom.</summary>
    public static TestStatistic OfScore(double score, StudentT student, double tries) =>
        new(score, double.IsInfinity(student.Degrees) ? 0 : student.Degrees, Math.Min(1, tries * student.Tail(score)));

    /// <summary>The same as the best of several tries.</summary>
    public TestStatistic AmongOthers(double tries) => this with { PValue = Math.Min(1, tries * PValue) };

    public static TestStatistic ChiSquared(double statistic, double degrees) =>
        new(statistic, degrees, ChiSquare.Tail(statistic, degrees));
}
