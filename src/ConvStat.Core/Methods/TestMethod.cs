using ConvStat.Convolution;

namespace ConvStat.Methods;

/// <summary>
/// A way to turn the difference between two sides into a p-value. Everything that differs between methods is asked of
/// this type, so a new method is one folder and one line in <see cref="MethodCatalog"/>.
/// </summary>
internal abstract class TestMethod
{
    public abstract string Name { get; }

    /// <summary>Whether -Rank applies.</summary>
    public virtual bool HasRank => false;

    /// <summary>Whether it joins neighbouring sums into cells by itself, and so takes a grid of any length.</summary>
    public virtual bool PoolsCells => false;

    /// <summary>Whether it allows for bursts and clusters, from the samples' blocks.</summary>
    public virtual bool UsesBlocks => false;

    /// <summary>Whether -Tolerance, -Within and -Correlated apply.</summary>
    public virtual bool HasTolerance => false;

    /// <summary>Whether it tests the sums of randomly paired observations, where others test the convolution.</summary>
    public virtual bool PairsObservations => false;

    /// <summary>Whether its sub-independence test finds any dependence, even one that leaves the sum as it is.</summary>
    public virtual bool TestsFullIndependence => false;

    /// <summary>Tests Fit or Equality.</summary>
    public abstract MethodResult Test(Comparison comparison, TestOptions options);

    /// <summary>Tests sub-independence. At least two of the variables vary.</summary>
    public abstract MethodResult Test(TupleComparison tuples, TestOptions options);

    /// <summary>Does the work that all replicates of a simulation share.</summary>
    public abstract ISimulatedMethod Prepare(SimulatedDesign design, JobControl control);

    public sealed override string ToString() => Name;
}

/// <summary>What a method found.</summary>
internal sealed record MethodResult(
    TestStatistic Statistic,
    ValueList<ComparisonCell> Cells,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The observations that the method could not use.</summary>
    public long Discarded { get; init; }

    /// <summary>Null without blocks.</summary>
    public Jackknife? Jackknife { get; init; }

    /// <summary>How much bursts or clusters inflate the variance. Null without blocks.</summary>
    public double? DesignEffect { get; init; }

    /// <summary>The p-value if the rows are taken as independent. Null without blocks.</summary>
    public double? PlainPValue { get; init; }
}
