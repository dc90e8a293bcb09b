using ConvStat.Convolution;
using ConvStat.Samples;

namespace ConvStat.Methods;

/// <summary>The settings of one test by one method.</summary>
internal sealed record TestOptions(TestMethod Method)
{
    /// <summary>Wald's rank; the numeric rank where null.</summary>
    public int? Rank { get; init; }

    public double Alpha { get; init; } = 0.05;

    /// <summary>Take the cells as labels, without their order.</summary>
    public bool Unordered { get; init; }

    /// <summary>The largest gap that does not matter, if the test is to ask about that.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The runs of the samples' blocks, for a method that uses them.</summary>
    public RunNoise? Noise { get; init; }

    public decimal? BinWidth { get; init; }

    public long Seed { get; init; }

    public string? Group { get; init; }

    /// <summary>For sub-independence: the shuffles that give the p-value, or 0 for the asymptotic one.</summary>
    public int Permutations { get; init; }

    /// <summary>For sub-independence: Wald as Corollary 4 prints it.</summary>
    public bool AsPublished { get; init; }

    public JobControl Control { get; init; } = JobControl.None;
}
