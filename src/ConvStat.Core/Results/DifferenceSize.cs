namespace ConvStat.Results;

/// <summary>How large the difference between two sides is, with bounds at the test's level.</summary>
internal sealed record DifferenceSize(
    double Gap,
    decimal GapAt,
    double GapLower,
    double GapUpper,
    ValueList<PercentileComparison> Percentiles
)
{
    /// <summary>Null where a sample of one observation leaves the mean's error unknown.</summary>
    public (double Lower, double Upper)? MeanInterval { get; init; }
}
