using ConvStat.Convolution;
using ConvStat.Methods.Pearson;

namespace ConvStat.Methods.Wald;

/// <summary>The paper's test, for Fit and Equality.</summary>
internal sealed class WaldStatistic(Comparison comparison)
{
    // A fitted family leaves a degree of freedom fewer for each of its parameters.
    private int? fittedRank;

    public WaldForm Form { get; } = new(comparison.Stages.Decomposition);

    /// <summary>Whether nothing varies across the cells, so that the covariance is zero and Pearson's test stands in.</summary>
    public bool FallsBack => Form.NumericRank == 0 && fittedRank is null;

    public void Decompose()
    {
        comparison.UseReachableCells();
        comparison.EstimateCovariance();
        Form.Decompose(comparison.Covariance, comparison.Difference, comparison.Sizes.RoundingNoise);
        if (comparison.Fitted is null || Form.NumericRank == 0)
            return;
        fittedRank = Form.NumericRank - comparison.Fitted.Parameters;
        comparison.RemoveFitted();
        Form.Decompose(comparison.Covariance, comparison.Difference, comparison.Sizes.RoundingNoise);
    }

    public TestStatistic Test(int? rank) =>
        FallsBack
            ? PearsonStatistic.Test(
                comparison.LeftCells,
                comparison.RightCells,
                comparison.Sizes,
                comparison.Fitted?.Parameters ?? 0
            )
        : fittedRank <= 0 ? TestStatistic.NothingToTest
        : Form.Test(rank ?? fittedRank);
}
