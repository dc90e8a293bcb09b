using ConvStat.Convolution;

namespace ConvStat.Methods.Wald;

/// <summary>The paper's test: the difference, measured in the inverse of its estimated covariance.</summary>
internal sealed class WaldMethod : TestMethod
{
    private const string FallsBack =
        "Nothing varies within a side, so Wald has no covariance and the result is Pearson's. "
        + MethodWarnings.UseDefault;

    private const string AsPublished =
        "-AsPublished uses Corollary 4 as printed, whose false-alarm rate can be far from alpha. Use it only to compare with the paper.";

    public override string Name => "Wald";

    public override bool HasRank => true;

    public override MethodResult Test(Comparison comparison, TestOptions options)
    {
        var test = new WaldStatistic(comparison);
        test.Decompose();
        var cells = CellTable.OfEstimates(comparison);
        return new(
            test.Test(options.Rank),
            cells,
            [
                .. test.FallsBack ? [FallsBack] : WarningsFor(test.Form, options.Rank),
                .. MethodWarnings.ForThinCell(this, CellTable.HasThinCell(cells, comparison.Sizes)),
            ]
        );
    }

    public override MethodResult Test(TupleComparison tuples, TestOptions options)
    {
        var comparison = tuples.Comparison;
        comparison.UseReachableCells();
        if (options.AsPublished)
            return TestAsPublished(tuples, options);

        double noise = tuples.SetCovariance(comparison.LeftCells, tuples.Size);
        var form = new WaldForm(options.Control);
        form.Decompose(comparison.Covariance, comparison.Difference, noise);
        var statistic = form.Test(options.Rank);
        var cells = CellTable.OfEstimates(comparison);
        if (options.Permutations == 0)
            return new(
                statistic,
                cells,
                [
                    .. WarningsFor(form, options.Rank),
                    .. MethodWarnings.ForThinCell(this, comparison.LeftCells.ToArray().Min() * tuples.Size < 1),
                ]
            );

        double[][] whitening = [.. form.Whitening(comparison.Covariance, noise).Take(options.Rank ?? int.MaxValue)];
        return new(statistic with { PValue = PermutationTest.OfQuadraticForm(tuples, whitening, options) }, cells, []);
    }

    public override ISimulatedMethod Prepare(SimulatedDesign design, JobControl control) => new Simulated(design);

    /// <summary>The printed corollary builds the covariance on the observed sums, and states the greatest rank.</summary>
    private static MethodResult TestAsPublished(TupleComparison tuples, TestOptions options)
    {
        var comparison = tuples.Comparison;
        int rank = options.Rank ?? (options.BinWidth is null ? comparison.Grid.Length : comparison.Cells.Count) - 1;
        var form = new WaldForm(options.Control);
        var statistic = TestStatistic.ChiSquared(Statistic(comparison.RightCells.ToArray()), rank);
        if (options.Permutations > 0)
            statistic = statistic with { PValue = PermutationTest.OfSums(tuples, Statistic, options) };
        tuples.SetCovariance(comparison.LeftCells, tuples.Size);
        return new(statistic, CellTable.OfEstimates(comparison), [AsPublished]);

        double Statistic(double[] sums)
        {
            double noise = tuples.SetCovariance(sums, tuples.Size);
            form.Decompose(comparison.Covariance, tuples.DifferenceFrom(sums), noise);
            return form.Statistic(rank);
        }
    }

    private static IEnumerable<string> WarningsFor(WaldForm form, int? rank)
    {
        int used = Math.Min(rank ?? form.NumericRank, form.NumericRank);
        var faults = new List<string>();
        if (rank > form.NumericRank)
            faults.Add("The covariance has a lower rank than -Rank, so Wald's p-value is too large.");
        if (used > 0 && form.Eigenvalues[0] > 1000 * form.Eigenvalues[used - 1])
            faults.Add(
                "The covariance's eigenvalues span more than a factor of 1,000, so Wald may raise a false alarm."
            );
        if (used > 0 && used < form.NumericRank && form.Eigenvalues[used] > (1 - 1e-9) * form.Eigenvalues[used - 1])
            faults.Add("-Rank cuts between equal eigenvalues, so Wald's statistic is one of many possible.");
        if (form.IsPartlyBlind)
            faults.Add("Part of the difference lies outside the range of the covariance, where Wald is blind to it.");
        return faults.Select(fault => $"{fault} {MethodWarnings.UseDefault}");
    }

    internal sealed class Simulated(SimulatedDesign design) : ISimulatedMethod
    {
        public ReplicateTest CreateTest(Comparison comparison)
        {
            var statistic = new WaldStatistic(comparison);
            return pValues =>
            {
                statistic.Decompose();
                bool excused = statistic.FallsBack && comparison.ReachablePoints() < design.LeastFilledCells;
                for (int i = 0; i < pValues.Length; i++)
                    pValues[i] = excused ? 1 : statistic.Test(design.Ranks[i]).PValue;
            };
        }
    }
}
