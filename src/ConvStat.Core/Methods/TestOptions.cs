namespace ConvStat.Methods;

/// <summary>The settings of one test by one method.</summary>
internal sealed record TestOptions(TestMethod Method)
{
    /// <summary>Wald's rank; the numeric rank where null.</summary>
    public int? Rank { get; init; }

    public double Alpha { get; init; } = 0.05;

    public decimal? BinWidth { get; init; }

    public long Seed { get; init; }

    public string? Group { get; init; }

    /// <summary>For sub-independence: the shuffles that give the p-value, or 0 for the asymptotic one.</summary>
    public int Permutations { get; init; }

    /// <summary>For sub-independence: Wald as Corollary 4 prints it.</summary>
    public bool AsPublished { get; init; }

    public JobControl Control { get; init; } = JobControl.None;
}
