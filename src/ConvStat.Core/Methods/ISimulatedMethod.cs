using ConvStat.Convolution;

namespace ConvStat.Methods;

/// <summary>What is the same in every replicate of one test by one method.</summary>
/// <param name="Ranks">Each replicate gets a verdict at each of these. Null stands for no rank, or the numeric one.</param>
/// <param name="Truth">Builds a comparison of the true distributions.</param>
internal sealed record SimulatedDesign(double Alpha, int?[] Ranks, Func<Comparison> Truth)
{
    /// <summary>The authors' rule: a Pearson table with fewer filled cells than this is not rejected.</summary>
    public int LeastFilledCells { get; init; }

    /// <inheritdoc cref="TestOptions.Unordered"/>
    public bool Unordered { get; init; }
}

/// <summary>A method that is ready for one design. It is shared, and each thread makes its own test.</summary>
internal interface ISimulatedMethod
{
    /// <param name="comparison">Refilled with a replicate before each call of the test.</param>
    ReplicateTest CreateTest(Comparison comparison);
}

/// <summary>Writes one replicate's p-value at each rank, from the statistics that the cmdlets use.</summary>
internal delegate void ReplicateTest(double[] pValues);
