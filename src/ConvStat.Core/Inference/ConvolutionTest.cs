using ConvStat.Hypotheses;

namespace ConvStat.Inference;

/// <summary>The tests of Fit and Equality, from linear models to a result.</summary>
internal static class ConvolutionTest
{
    /// <param name="openEnded">The last expected value means "or more", as it always does in an infinite family.</param>
    public static ConvolutionTestResult Fit(
        LinearModel sum,
        DiscreteDistribution expected,
        bool openEnded,
        TestOptions options
    )
    {
        var right = LinearModel.Of([Variable.Of("Expected", expected)]);
        decimal? openEnd = openEnded || expected.OpenEnded ? expected.Values[^1] : null;
        var left = openEnd is { } ceiling ? sum.Capped(ceiling) : sum;
        var comparison = Compare(left, right, openEnd, options);

        // An "or more" cell has no mean of its own, so there both means count it at its least value.
        double meanDifference =
            openEnded && !expected.OpenEnded
                ? (double)comparison.Grid.Step
                    * comparison
                        .LeftPoints.Select((mass, point) => point * (mass - comparison.RightPoints[point]))
                        .Sum()
                : MeanDifference(sum, right);
        return Run(TestKind.Fit, comparison, [left, right], meanDifference, options);
    }

    public static ConvolutionTestResult Equality(LinearModel left, LinearModel right, TestOptions options) =>
        Run(
            TestKind.Equality,
            Compare(left, right, null, options),
            [left, right],
            MeanDifference(left, right),
            options
        );

    private static Comparison Compare(LinearModel left, LinearModel right, decimal? openEnd, TestOptions options)
    {
        var grid = Grid.Of([left, right], openEnd);
        return new(grid, grid.Place(left), grid.Place(right), options.Work, options.BinWidth);
    }

    private static double MeanDifference(LinearModel left, LinearModel right) =>
        (double)(left.Least - right.Least) + (left.MeanAboveLeast - right.MeanAboveLeast);

    private static ConvolutionTestResult Run(
        TestKind test,
        Comparison comparison,
        LinearModel[] sides,
        double meanDifference,
        TestOptions options
    )
    {
        var warnings = new List<string>();
        var (outcome, cells) = options.Method switch
        {
            Method.Regularized => Regularized(comparison, warnings),
            Method.Wald => Wald(comparison, options.Rank, warnings),
            _ => Pearson(comparison, options.Seed),
        };
        if (options.Method != Method.Regularized && CellTable.HasThinCell(cells, comparison.Sizes))
            warnings.Add(Cautions.ThinCell(options.Method));
        if (test == TestKind.Fit)
        {
            double ruledOut = comparison.RuledOutMass();
            warnings.AddRange(
                Cautions.ForRuledOutSums(
                    comparison,
                    slight: ruledOut < RegularizedStatistic.Contradiction(comparison.Left.Side)
                )
            );
        }
        if (outcome.PValue >= options.Alpha)
            warnings.AddRange(Cautions.ForMissedShift(comparison));
        warnings.AddRange(Cautions.ForCorrelatedTerms(sides));

        var samples = sides.SelectMany(side => side.Samples).ToList();
        return new(
            new Findings(
                test,
                options.Method,
                $"{sides[0].Text} ~ {sides[1].Text}",
                options.Group,
                options.Alpha,
                outcome
            )
            {
                MeanDifference = meanDifference,
                Variables = new(samples.Select(sample => sample.Name)),
                SampleSizes = new(samples.Select(sample => sample.Size)),
                Discarded =
                    options.Method == Method.Pearson
                        ? Surplus(comparison.Left.Side) + Surplus(comparison.Right.Side)
                        : 0,
                Missing = samples.Sum(sample => sample.Missing),
                Cells = cells,
                Warnings = new(warnings),
            }
        );

        static long Surplus(Side side) => side.Addends.Sum(addend => addend.Size - side.SmallestSize);
    }

    private static (Outcome, ValueList<ComparisonCell>) Regularized(Comparison comparison, List<string> warnings)
    {
        var statistic = new RegularizedStatistic(comparison);
        var outcome = statistic.Test();
        if (statistic.Form.IsSparse && !statistic.IsContradicted)
            warnings.Add(Cautions.Sparse);

        // The method's cells follow the expected distribution, and would hide the very sums that contradict it.
        if (
            statistic.IsContradicted
            && comparison.LeftPoints.Where((mass, point) => mass + comparison.RightPoints[point] > 0).Count()
                <= Partition.MostUnpooled
        )
        {
            comparison.UseReachableCells();
            comparison.Covariance.Clear(comparison.Cells.Count);
        }
        return (outcome, CellTable.OfEstimates(comparison));
    }

    private static (Outcome, ValueList<ComparisonCell>) Wald(Comparison comparison, int? rank, List<string> warnings)
    {
        var statistic = new WaldStatistic(comparison);
        statistic.Decompose();
        warnings.AddRange(statistic.FallsBack ? [Cautions.WaldFallsBack] : Cautions.ForWald(statistic.Form, rank));
        return (statistic.Test(rank), CellTable.OfEstimates(comparison));
    }

    private static (Outcome, ValueList<ComparisonCell>) Pearson(Comparison comparison, long seed)
    {
        comparison.UseReachableCells();
        double[] left = Paired(comparison.Left.Side);
        double[] right = comparison.Sizes.IsFit ? comparison.RightCells.ToArray() : Paired(comparison.Right.Side);
        return (PearsonStatistic.Test(left, right, comparison.Sizes), CellTable.OfProportions(comparison, left, right));

        double[] Paired(Side side)
        {
            double[] cells = [];
            comparison.Cells.Pool(Pairing.Pair(side, comparison.Grid, seed, comparison.Work), 0, ref cells);
            return cells;
        }
    }
}
