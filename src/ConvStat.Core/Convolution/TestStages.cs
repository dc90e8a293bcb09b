using ConvStat.Sides;

namespace ConvStat.Convolution;

/// <summary>The stages of a test, each with its usual share of the progress bar.</summary>
internal readonly record struct TestStages(Comparison Comparison)
{
    public JobControl Decomposition => Comparison.Control.Part(0.7, 0.1);

    public JobControl Jackknife => Comparison.Control.Part(0.8, 0.05);

    public JobControl Covariance(SideDistribution side) => OfSide(Comparison.Control.Part(0, 0.7), side);

    public JobControl Bounds(SideDistribution side) => OfSide(Comparison.Control.Part(0.85, 0.15), side);

    /// <summary>The left side comes first, and each takes time in proportion to its sampled variables but one.</summary>
    private JobControl OfSide(JobControl stage, SideDistribution side)
    {
        double left = Comparison.Left.Side.Addends.Length - 0.99,
            right = Comparison.Right.Side.IsKnown ? 0 : Comparison.Right.Side.Addends.Length - 0.99,
            share = left / (left + right);
        return side == Comparison.Left ? stage.Part(0, share) : stage.Part(share, 1 - share);
    }
}
