using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Results;

namespace ConvStat.Testing;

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
        return new(grid, grid.Place(left), grid.Place(right), options.Control, options.BinWidth);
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
        var (outcome, cells, own) = options.Method.Test(comparison, options);
        List<string> warnings = [.. own];
        if (test == TestKind.Fit)
            warnings.AddRange(DataWarnings.ForRuledOutSums(comparison));
        if (outcome.PValue >= options.Alpha)
            warnings.AddRange(DataWarnings.ForMissedShift(comparison));
        warnings.AddRange(DataWarnings.ForCorrelatedTerms(sides));

        var samples = sides.SelectMany(side => side.Samples).ToList();
        return new(
            new TestResultData(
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
                Discarded = options.Method.PairsObservations
                    ? Surplus(comparison.Left.Side) + Surplus(comparison.Right.Side)
                    : 0,
                Missing = samples.Sum(sample => sample.Missing),
                Cells = cells,
                Warnings = new(warnings),
            }
        );

        static long Surplus(Side side) => side.Addends.Sum(addend => addend.Size - side.SmallestSize);
    }
}
