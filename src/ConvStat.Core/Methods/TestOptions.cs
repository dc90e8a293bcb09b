using ConvStat.Methods.Allowances;

namespace ConvStat.Methods;

/// <summary>The settings of one test by one method.</summary>
internal sealed record TestOptions(TestMethod Method)
{
    public static IReadOnlyList<double> UsualPercents { get; } = [50, 90, 95, 99];

    /// <summary>Wald's rank; the numeric rank where null.</summary>
    public int? Rank { get; init; }

    public double Alpha { get; init; } = 0.05;

    /// <summary>Take the cells as labels, without their order.</summary>
    public bool Unordered { get; init; }

    /// <summary>The largest gap that does not matter, if the test is to ask about that.</summary>
    public double? Tolerance { get; init; }

    public Allowance? Within { get; init; }

    /// <summary>Whether the terms of a side may rise and fall together.</summary>
    public bool Correlated { get; init; }

    /// <summary>The only way in which a difference counts.</summary>
    public Direction? Direction { get; init; }

    public Direction[] Directions =>
        Direction is { } only ? [only] : [Allowances.Direction.Higher, Allowances.Direction.Lower];

    /// <summary>The percentiles that are reported, and that an allowance checks.</summary>
    public IReadOnlyList<double> Percents { get; init; } = UsualPercents;

    /// <summary>Whether an allowance is about other percentiles than the usual ones, so that nothing else may reject.</summary>
    public bool OnlyPercentiles =>
        Within is not null && !Correlated && !Percents.OrderBy(percent => percent).SequenceEqual(UsualPercents);

    /// <summary>Whether the question is about the means alone, as a direction without any allowance is.</summary>
    public bool OnlyMeans =>
        Method.Name == MethodCatalog.Mean.Name
        || this is { Direction: not null, Within: null, Tolerance: null, Correlated: false };

    /// <summary>Whether the values are known to be times, though their unit may not be.</summary>
    public bool AreTimes { get; init; }

    public decimal? BinWidth { get; init; }

    public long Seed { get; init; }

    public string? Group { get; init; }

    /// <summary>For sub-independence: the shuffles that give the p-value, or 0 for the asymptotic one.</summary>
    public int Permutations { get; init; }

    /// <summary>For sub-independence: Wald as Corollary 4 prints it.</summary>
    public bool AsPublished { get; init; }

    public JobControl Control { get; init; } = JobControl.None;
}
