using ConvStat.Convolution;
using ConvStat.Methods.Pearson;

namespace ConvStat.Methods.Wald;

/// <summary>The paper's test, for Fit and Equality.</summary>
internal sealed class WaldStatistic(Comparison comparison)
{
    public WaldForm Form { get; } = new(comparison.Stages.Decomposition);

    /// <summary>Whether nothing varies across the cells, so that the covariance is zero and Pearson's test stands in.</summary>
    public bool FallsBack => Form.NumericRank == 0;

    public void Decompose()
    {
        comparison.UseReachableCells();
        comparison.EstimateCovariance();
        Form.Decompose(comparison.Covariance, comparison.Difference, comparison.Sizes.RoundingNoise);
    }

    public TestStatistic Test(int? rank) =>
        FallsBack
            ? PearsonStatistic.Test(comparison.LeftCells, comparison.RightCells, comparison.Sizes)
            : Form.Test(rank);
}
