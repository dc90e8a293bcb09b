namespace ConvStat.Rank;

/// <summary>The values behind a <see cref="CovarianceRankResult"/>.</summary>
internal sealed record RankResultData(string Model, string? Group, int Rank, int MaxRank, int GcdDegree, int ZeroCells)
{
    public int? LowerBound { get; init; }

    public int NumericRank { get; init; }

    public int SuggestedRank { get; init; }

    public required ValueList<double> Eigenvalues { get; init; }

    public required ValueList<ValueList<double>> Covariance { get; init; }

    public required ValueList<PolynomialRoot> Roots { get; init; }

    public double? MinimumRootDistance { get; init; }
}
