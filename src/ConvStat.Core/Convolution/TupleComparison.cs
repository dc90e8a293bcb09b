using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Convolution;

/// <summary>
/// The workspace of a sub-independence test (Corollary 4). Its left side is the sum as it would be if the terms were
/// independent, and its right side is the sum as the rows have it.
/// </summary>
internal sealed class TupleComparison
{
    /// <param name="joint">The tuples, in the order of the formula's terms.</param>
    public TupleComparison(JointSample joint, Formula formula, decimal? binWidth, JobControl control)
    {
        Joint = joint;
        Model = formula.Bind(joint.Marginals());
        Model.RequireSum(
            "The test of sub-independence",
            "Give it the variables as a sum, or test them with -Method Pearson, which finds any dependence."
        );
        var grid = FarOutliers.GridOf([Model], [Model]);
        Observed = SideModel.Of([joint.Select("Sum", tuple => formula.Evaluate(tuple, grid.Ceiling))]);
        Comparison = new(grid, grid.Place(Model), (grid with { Ceiling = null }).Place(Observed), control, binWidth);
    }

    public JointSample Joint { get; }

    public SideModel Model { get; }

    /// <summary>The sums of the rows, as one variable.</summary>
    public SideModel Observed { get; }

    public Comparison Comparison { get; }

    public double Size => Joint.Size;

    /// <summary>Sets the covariance to <c>(diag(p) - p p' - Psi) / divisor</c>.</summary>
    /// <returns>The size of its rounding errors.</returns>
    public double SetCovariance(ReadOnlySpan<double> p, double divisor)
    {
        var covariance = Comparison.Covariance;
        covariance.Clear(p.Length);
        covariance.AddMultinomial(p, 1 / divisor);
        double noise = 1e-14 * covariance.Trace;
        Comparison.Sides.AddTo(covariance, Comparison.Left, -Size / divisor);
        return Math.Max(noise, Comparison.Sizes.RoundingNoise);
    }

    /// <summary>Pools the cells and sets their covariance, for a result that only shows them.</summary>
    public ValueList<ComparisonCell> PooledCells()
    {
        Comparison.UsePooledCells(Comparison.LeftPoints, PoolingRule.Even);
        SetCovariance(Comparison.LeftCells, Size);
        return CellTable.OfEstimates(Comparison);
    }

    /// <summary>The left side's cells less those of some observed sums.</summary>
    public double[] DifferenceFrom(double[] sums)
    {
        double[] difference = Comparison.LeftCells.ToArray();
        Vectors.AddScaled(difference, sums, -1);
        return difference;
    }
}
