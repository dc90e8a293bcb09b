namespace ConvStat.Inference;

/// <summary>The paper's test, for Fit and Equality.</summary>
internal sealed class WaldStatistic(Comparison comparison)
{
    public WaldForm Form { get; } = new(comparison.Work);

    /// <summary>Whether nothing varies across the cells, so that the covariance is zero and Pearson's test stands in.</summary>
    public bool FallsBack => Form.NumericRank == 0;

    /// <summary>The covariance is a sum of squares, so a side that never leaves its cell leaves squared rounding errors.</summary>
    public static double Noise(SizePair sizes) => 1e-26 * sizes.Variance;

    public void Decompose()
    {
        comparison.UseReachableCells();
        comparison.EstimateCovariance();
        Form.Decompose(comparison.Covariance, comparison.Difference, Noise(comparison.Sizes));
    }

    public Outcome Test(int? rank) =>
        FallsBack
            ? PearsonStatistic.Test(comparison.LeftCells, comparison.RightCells, comparison.Sizes)
            : Form.Test(rank);
}
