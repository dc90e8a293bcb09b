namespace ConvStat.Simulation;

/// <summary>The counts of a few replicates, side by side so that vector instructions can work across them.</summary>
internal sealed class Batch(SimulationPlan plan)
{
    /// <summary>The same on every machine, since it sets the order of the random draws.</summary>
    public const int Size = 8;

    /// <summary>For each source, the count of value j in replicate r at index <c>j * Size + r</c>.</summary>
    public double[][] Counts { get; } =
    [.. plan.Sources.Select(source => new double[source.Truth.Positions.Length * Size])];
}
