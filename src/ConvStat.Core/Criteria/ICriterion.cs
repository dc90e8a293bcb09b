using ConvStat.Findings;
using ConvStat.Methods.Allowances;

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
}

/// <summary>One way to reject. It gives a p-value of its own, before alpha is shared with the others.</summary>
internal interface ICriterion
{
    CriterionName Name { get; }

    /// <param name="directions">The ways in which a difference counts.</param>
    double PValue(Direction[] directions);

    /// <summary>What it saw. It is asked only where its p-value is below alpha.</summary>
    /// <param name="alpha">Its own share of alpha.</param>
    /// <returns>Null where it says no more than that the sides differ.</returns>
    Fact? Evidence(Direction[] directions, double alpha);
}
