using ConvStat.Convolution;
using ConvStat.Hypotheses;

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
        double[] left = Paired(comparison.Left.Side);
        double[] right = comparison.Sizes.IsFit ? comparison.RightCells.ToArray() : Paired(comparison.Right.Side);
        var cells = CellTable.OfProportions(comparison, left, right);
        return new(
            PearsonStatistic.Test(left, right, comparison.Sizes),
            cells,
            [.. MethodWarnings.ForThinCell(this, CellTable.HasThinCell(cells, comparison.Sizes))]
        );

        double[] Paired(Side side)
        {
            double[] sums = [];
            comparison.Cells.Pool(Pairing.Pair(side, comparison.Grid, options.Seed, options.Control), 0, ref sums);
            return sums;
        }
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
