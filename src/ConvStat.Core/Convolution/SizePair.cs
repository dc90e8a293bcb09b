namespace ConvStat.Convolution;

/// <summary>The smallest sample size of each side. The right one is 0 in a Fit, where that side is known.</summary>
internal readonly record struct SizePair(double Left, double Right)
{
    public bool IsFit => Right == 0;

    /// <summary>The variance of a difference of proportions, for a unit variance of one observation.</summary>
    public double Variance => IsFit ? 1 / Left : 1 / Left + 1 / Right;

    /// <summary>A covariance is a sum of squares, so a side that never leaves its cell leaves squared rounding errors.</summary>
    public double RoundingNoise => 1e-26 * Variance;

    public double Smallest => IsFit ? Left : Math.Min(Left, Right);

    /// <summary>The weight of the left side in the null distribution.</summary>
    public double LeftShare => IsFit ? 0 : Left / (Left + Right);

    public double RightShare => IsFit ? 1 : Right / (Left + Right);

    /// <summary>The probability of a cell under the null hypothesis.</summary>
    public double Null(double left, double right) => LeftShare * left + RightShare * right;
}
