using ConvStat.Convolution;
using ConvStat.Numerics;

namespace ConvStat.Methods.Regularized;

/// <summary>The default method, for Fit and Equality.</summary>
internal sealed class RegularizedStatistic(Comparison comparison, bool ordered)
{
    private readonly PoolingRule rule = Pooling(comparison.Sizes, ordered);
    private readonly NullCovariance left = new(comparison, comparison.Left);
    private readonly NullCovariance right = new(comparison, comparison.Right);
    private readonly double[] nullPoints = new double[comparison.Grid.Length];
    private double[] pooled = [];

    public RegularizedForm Form { get; } = new(comparison.Stages.Decomposition, ordered);

    /// <summary>Whether the data reach sums that the expected distribution rules out, by more than a rounded-off tail.</summary>
    public bool IsContradicted { get; private set; }

    /// <summary>Where pooled cells end. Finer tails would not help cells that are only labels.</summary>
    public static PoolingRule Pooling(SizePair sizes, bool ordered) =>
        ordered ? PoolingRule.WithTails(sizes.Variance) : PoolingRule.Even;

    public TestStatistic Test()
    {
        var sizes = comparison.Sizes;
        double[] x = comparison.LeftPoints,
            y = comparison.RightPoints;
        double leftShare = sizes.LeftShare,
            rightShare = sizes.RightShare;
        for (int point = 0; point < nullPoints.Length; point++)
            nullPoints[point] = leftShare * x[point] + rightShare * y[point];
        comparison.UsePooledCells(nullPoints, rule);
        var nullCells = comparison.Cells.Pool(nullPoints, 0, ref pooled);

        var (leftSide, rightSide) = (comparison.Left.Side, comparison.Right.Side);
        SymmetricMatrix covariance = comparison.Covariance;
        covariance.Clear(nullCells.Length);
        left.AddTo(covariance, nullCells, comparison.RightCells, NullCovariance.OtherSideWeight(leftSide, rightSide));
        if (!sizes.IsFit)
            right.AddTo(
                covariance,
                nullCells,
                comparison.LeftCells,
                NullCovariance.OtherSideWeight(rightSide, leftSide)
            );

        comparison.RemoveFitted();
        Form.Prepare(covariance, nullCells, sizes.Variance);
        var outcome = Form.Test(
            covariance,
            comparison.Difference,
            ordered && RareEvents.Applies(leftSide, rightSide) ? RareEvents.Shrinkage(comparison, nullCells) : 1
        );
        IsContradicted = sizes.IsFit && comparison.IsContradicted();
        return IsContradicted ? outcome with { Value = double.PositiveInfinity, PValue = 0 } : outcome;
    }
}
