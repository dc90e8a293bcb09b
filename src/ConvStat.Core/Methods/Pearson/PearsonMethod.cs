using ConvStat.Convolution;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Methods.Pearson;

/// <summary>The classical test: pair the observations at random, add them up, and count the sums.</summary>
internal sealed class PearsonMethod : TestMethod
{
    private const string IgnoresBins =
        "Pearson's test of independence uses the table of tuples, so -BinWidth changes only the cells that are shown.";

    public override string Name => "Pearson";

    public override bool PairsObservations => true;

    public override bool TestsFullIndependence => true;

    public override MethodResult Test(Comparison comparison, TestOptions options)
    {
        comparison.UseReachableCells();
        PearsonStatistic.PoolEnds(comparison, options.Unordered);
        var (left, right) = (
            Paired(comparison.Left.Side),
            comparison.Sizes.IsFit ? new(comparison.RightPoints, 0, 0) : Paired(comparison.Right.Side)
        );
        var sizes = new SizePair(left.Size, right.Size);
        double[] leftCells = [],
            rightCells = [];
        comparison.Cells.Pool(left.Points, 0, ref leftCells);
        comparison.Cells.Pool(right.Points, 0, ref rightCells);
        var cells = CellTable.OfProportions(comparison, leftCells, rightCells, sizes);
        // The estimates come from all observations, and so fit the paired ones less closely than their own estimates would.
        if (comparison is { Fitted: not null, Left.Side.IsOneVariable: false })
        {
            Vectors.AddScaled(leftCells, rightCells, -1);
            new FittedDirections(comparison).RemoveFrom(leftCells);
            Vectors.AddScaled(leftCells, rightCells, 1);
        }

        return new(
            PearsonStatistic.Test(leftCells, rightCells, sizes, comparison.Fitted?.Parameters ?? 0),
            cells,
            [.. MethodWarnings.ForThinCell(this, CellTable.HasThinCell(cells, sizes))]
        )
        {
            Discarded = left.Discarded + right.Discarded,
        };

        PairedValues Paired(Side side) => Pairing.Pair(side, comparison.Grid, options.Seed, options.Control);
    }

    public override MethodResult Test(TupleComparison tuples, TestOptions options)
    {
        var cells = tuples.PooledCells();
        var table = new IndependenceTable(tuples.Joint, tuples.Model.Samples);
        var statistic = TestStatistic.ChiSquared(table.Observed, table.DegreesOfFreedom);
        if (options.Permutations > 0)
            statistic = statistic with { PValue = PermutationTest.PValue(table.Observed, table.Shuffled, options) };
        return new(
            statistic,
            cells,
            [
                .. options.BinWidth is null ? [] : (string[])[IgnoresBins],
                .. MethodWarnings.ForThinCell(this, options.Permutations == 0 && table.LeastExpected < 1),
            ]
        );
    }

    public override ISimulatedMethod Prepare(SimulatedDesign design, JobControl control) => new Simulated(design);

    internal sealed class Simulated(SimulatedDesign design) : ISimulatedMethod
    {
        public ReplicateTest CreateTest(Comparison comparison) =>
            pValues =>
            {
                comparison.UseReachableCells();
                bool excused = comparison.Cells.Count < design.LeastFilledCells;
                PearsonStatistic.PoolEnds(comparison, design.Unordered);
                pValues[0] = excused
                    ? 1
                    : PearsonStatistic.Test(comparison.LeftCells, comparison.RightCells, comparison.Sizes).PValue;
            };
    }
}
