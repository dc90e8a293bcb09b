using ConvStat.Findings;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Criteria;

/// <summary>The ways to reject. Results are stored with these names, so none is ever renamed.</summary>
internal enum CriterionName
{
    Distribution,
    Tolerance,
    Percentiles,
    CorrelatedMeans,
    Mean,
    Dispersion,
    Level,
    Surge,
    Episode,
    Shape,
    Bounds,
}

/// <summary>One way to reject. It gives a p-value of its own, before alpha is shared with the others.</summary>
internal abstract class Criterion
{
    public abstract CriterionName Name { get; }

    /// <summary>Its checks of an allowance, each with the distribution of its score. All must pass for equivalence.</summary>
    public virtual IEnumerable<(AllowanceCheck Check, StudentT Student)> Checks => [];

    /// <param name="directions">The ways in which a difference counts.</param>
    public abstract TestStatistic Test(Direction[] directions);

    /// <summary>What it saw. It is asked only where its p-value is below alpha.</summary>
    /// <param name="alpha">Its own share of alpha.</param>
    /// <returns>Null where it says no more than that the sides differ.</returns>
    public virtual Fact? Evidence(Direction[] directions, double alpha) => null;

    /// <summary>The clearer of the tests in each direction, with a p-value that allows for both.</summary>
    protected static (TestStatistic Test, Direction Direction) Best(
        Direction[] directions,
        Func<Direction, TestStatistic> test
    ) =>
        directions
            .Select(direction => (Test: test(direction), Direction: direction))
            .OrderBy(each => each.Test.PValue)
            .Select(each => (each.Test.AmongOthers(directions.Length), each.Direction))
            .First();
}
