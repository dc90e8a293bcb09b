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

    public override bool UsesBlocks => true;

    public override bool HasTolerance => true;

    public override MethodResult Test(Comparison comparison, TestOptions options)
    {
        var test = new RegularizedStatistic(comparison, !options.Unordered);
        var found = Finish(test.Test(), test.Form, comparison);
        if (!test.IsContradicted)
            return found with { Warnings = test.Form.IsSparse ? [Sparse + "More observations would firm it up."] : [] };

        // No burst explains a sum that cannot occur. The method's cells follow the expected distribution, and would
        // hide the very sums that contradict it.
        found = found with { Statistic = found.Statistic with { PValue = 0 } };
        if (comparison.ReachablePoints() > PoolingRule.MostUnpooled)
            return found;
        comparison.UseReachableCells();
        comparison.Covariance.Clear(comparison.Cells.Count);
        return found with { Cells = CellTable.OfEstimates(comparison) };
    }

    public override MethodResult Test(TupleComparison tuples, TestOptions options)
    {
        var comparison = tuples.Comparison;
        comparison.UsePooledCells(comparison.LeftPoints, PoolingRule.Even);
        tuples.SetCovariance(comparison.LeftCells, tuples.Size - 1);
        var form = new RegularizedForm(options.Control, ordered: false);
        form.Prepare(comparison.Covariance, comparison.LeftCells, 1 / (tuples.Size - 1));
        var statistic = form.Test(comparison.Covariance, comparison.Difference);
        if (options.Permutations > 0)
            statistic = statistic with
            {
                PValue = PermutationTest.OfQuadraticForm(tuples, form.Whitening(comparison.Covariance), options),
            };
        return Finish(statistic, form, comparison) with
        {
            Warnings =
                form.IsSparse && options.Permutations == 0
                    ? [Sparse + "Use -Permutations 9999 for a reliable one."]
                    : [],
        };
    }

    public override ISimulatedMethod Prepare(SimulatedDesign design, JobControl control) => new Simulated(design);

    /// <summary>
    /// With blocks, the form is also compared with what the runs' own deviations give it, as in an analysis of variance.
    /// The larger p-value stands, so blocks never make a result more significant.
    /// </summary>
    private static MethodResult Finish(TestStatistic plain, RegularizedForm form, Comparison comparison)
    {
        if (comparison.Noise is not { } noise)
            return new(plain, CellTable.OfEstimates(comparison), []);
        var jackknife = new Jackknife(comparison, noise);
        var (p, trace) = BlockedTail.Of(
            form.Value,
            form.Coordinates(comparison.Covariance, jackknife.CellRows),
            noise.Student.Degrees
        );
        double effect = form.Weights.IsEmpty ? 1 : Math.Max(1, trace / Vectors.Sum(form.Weights));
        return new(
            plain with
            {
                Value = plain.Value / effect,
                PValue = Math.Max(plain.PValue, p),
            },
            CellTable.OfEstimates(comparison, jackknife.Variances),
            []
        )
        {
            Jackknife = jackknife,
            DesignEffect = effect,
            PlainPValue = plain.PValue,
        };
    }

    internal sealed class Simulated(SimulatedDesign design) : ISimulatedMethod
    {
        public ReplicateTest CreateTest(Comparison comparison)
        {
            var statistic = new RegularizedStatistic(comparison, !design.Unordered);
            return pValues => pValues[0] = statistic.Test().PValue;
        }
    }
}
