using ConvStat.Convolution;
using ConvStat.Numerics;

namespace ConvStat.Methods.Regularized;

/// <summary>
/// The default method. Wald's test inverts an estimated covariance, whose smallest eigenvalues are mostly noise. This
/// one estimates the covariance as the null hypothesis would have it, adds a ridge before it inverts, and takes its
/// p-value from the distribution that the ridge leads to.
/// </summary>
internal sealed class RegularizedMethod : TestMethod
{
    private const string Sparse = "The data are sparse, so the p-value is rough. ";

    public override string Name => "Regularized";

    public override bool PoolsCells => true;

    public override MethodResult Test(Comparison comparison, TestOptions options)
    {
        var test = new RegularizedStatistic(comparison);
        var statistic = test.Test();
        string[] warnings =
            test.Form.IsSparse && !test.IsContradicted ? [Sparse + "More observations would firm it up."] : [];

        // The method's cells follow the expected distribution, and would hide the very sums that contradict it.
        if (test.IsContradicted && comparison.ReachablePoints() <= CellPartition.MostUnpooled)
        {
            comparison.UseReachableCells();
            comparison.Covariance.Clear(comparison.Cells.Count);
        }
        return new(statistic, CellTable.OfEstimates(comparison), warnings);
    }

    public override MethodResult Test(TupleComparison tuples, TestOptions options)
    {
        var comparison = tuples.Comparison;
        comparison.UsePooledCells(comparison.LeftPoints);
        tuples.SetCovariance(comparison.LeftCells, tuples.Size - 1);
        var form = new RegularizedForm(options.Control);
        form.Prepare(comparison.Covariance, comparison.LeftCells, 1 / (tuples.Size - 1));
        var statistic = form.Test(comparison.Covariance, comparison.Difference);
        if (options.Permutations > 0)
            statistic = statistic with
            {
                PValue = PermutationTest.OfQuadraticForm(tuples, form.Whitening(comparison.Covariance), options),
            };
        return new(
            statistic,
            CellTable.OfEstimates(comparison),
            form.IsSparse && options.Permutations == 0 ? [Sparse + "Use -Permutations 9999 for a reliable one."] : []
        );
    }

    public override ISimulatedMethod Prepare(SimulatedDesign design, JobControl control) => new Simulated(design);

    private sealed class Simulated(SimulatedDesign design) : ISimulatedMethod
    {
        public ReplicateTest CreateTest(Comparison comparison)
        {
            var statistic = new RegularizedStatistic(comparison);
            return pValues => pValues[0] = statistic.Test().PValue;
        }

        public ReplicateScreen? CreateScreen(LanePair pair, LaneMemory memory) =>
            pair.Points <= CellPartition.MostUnpooled
                ? new RegularizedScreen(pair, CriticalValues.For(design.Alpha), memory).Settle
                : null;
    }
}
