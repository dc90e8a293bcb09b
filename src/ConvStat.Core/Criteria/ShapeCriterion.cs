using ConvStat.Convolution;
using ConvStat.Findings;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Criteria;

/// <summary>
/// Do the sides differ in shape within replicate experiments? Each experiment is convolved alone, and gives the
/// difference of the sides' shares at a few thresholds. Those differences are the observations.
/// </summary>
internal sealed class ShapeCriterion : Criterion
{
    /// <summary>The thresholds lie at these shares of all the values.</summary>
    private static readonly double[] Places = [0.1, 0.3, 0.7, 0.9];

    private readonly (double Score, StudentT Student, ShareShift Shares)[] thresholds;

    public ShapeCriterion(SideEstimates sides, ClusterDesign design)
    {
        var (whole, grid) = (sides.Comparison, sides.Comparison.Grid);
        double[] pooled = [.. whole.LeftPoints.Zip(whole.RightPoints, whole.Sizes.Null)];
        int[] points = [.. Places.Select(place => Vectors.Quantile(pooled, place)).Distinct()];
        var shares = design.Replicates.ConvertAll(SharesIn);
        thresholds = [.. points.Select((point, i) => At(point, shares.ConvertAll(each => each[i])))];

        (double Left, double Right, SizePair Sizes)[] SharesIn(Replicate replicate)
        {
            whole.Control.Check();
            var (left, right) = (replicate.Sides.Left, replicate.Sides.Right);
            var own = new Comparison(
                grid,
                grid.Place(grid.OpenEnd is null ? left : left.Capped(grid.ValueAt(grid.Last))),
                grid.Place(right),
                whole.Control.Silent
            );
            return Array.ConvertAll(points, point =>
                (
                    Vectors.Sum(own.LeftPoints.AsSpan(0, point + 1)),
                    Vectors.Sum(own.RightPoints.AsSpan(0, point + 1)),
                    own.Sizes
                )
            );
        }

        (double, StudentT, ShareShift) At(int point, List<(double Left, double Right, SizePair Sizes)> all)
        {
            var between = ClusterDesign.Average(all.ConvertAll(each => each.Left - each.Right));
            double ofRows =
                all.Average(each =>
                    each.Sizes.Variance * Math.Max(0, each.Sizes.Null(each.Left, each.Right) is var p ? p * (1 - p) : 0)
                    + Math.Pow(each.Sizes.Variance, 2)
                ) / all.Count;
            var (own, other) = sides.Roles.Order(all.Average(each => each.Left), all.Average(each => each.Right));
            return (
                Math.Abs(between.Value) / Math.Sqrt(Math.Max(ofRows, design.IsPair ? 0 : between.Variance!.Value)),
                design.IsPair ? StudentT.Normal : new(between.Degrees),
                new(grid.ValueAt(point), IsAbove: false, own, other)
            );
        }
    }

    public override CriterionName Name => CriterionName.Shape;

    private (double Score, StudentT Student, ShareShift Shares) Clearest =>
        thresholds.OrderByDescending(each => each.Score).First();

    public override TestStatistic Test(Direction[] directions) =>
        TestStatistic.OfScore(Clearest.Score, Clearest.Student, 2 * thresholds.Length);

    public override Fact? Evidence(Direction[] directions, double alpha) => Clearest.Shares;
}
