using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Results;
using ConvStat.Samples;
using ConvStat.Verdicts;

namespace ConvStat.Testing;

/// <summary>The tests of Fit and Equality, from linear models to a result.</summary>
internal static class ConvolutionTest
{
    private static readonly double[] Percents = [50, 90, 95, 99];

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
        var grid = Grid.Of([left, right], openEnd) with { IsInfinite = expected.OpenEnded };
        var comparison = new Comparison(grid, grid.Place(left), grid.Place(right), options.Control, options.BinWidth);
        if (!openEnded || expected.OpenEnded)
            return Run(TestKind.Fit, comparison, [sum, right], MeanDifference.Of(sum, right), options);

        // An "or more" cell has no mean of its own, so there both means count it at its least value.
        double difference = grid.Distance(
            comparison.LeftPoints.Select((mass, point) => point * (mass - comparison.RightPoints[point])).Sum()
        );
        return Run(TestKind.Fit, comparison, [left, right], difference, options);
    }

    public static ConvolutionTestResult Equality(LinearModel left, LinearModel right, TestOptions options)
    {
        var grid = Grid.Of([left, right]);
        var comparison = new Comparison(grid, grid.Place(left), grid.Place(right), options.Control, options.BinWidth);
        return Run(TestKind.Equality, comparison, [left, right], MeanDifference.Of(left, right), options);
    }

    /// <param name="sides">The models whose means are compared.</param>
    private static ConvolutionTestResult Run(
        TestKind test,
        Comparison comparison,
        LinearModel[] sides,
        double meanDifference,
        TestOptions options
    )
    {
        var (noise, warnings) = BlockUse.Find(sides, options.Method);
        var found = options.Method.Test(comparison, options with { Noise = noise });
        var gap = new CumulativeGap(comparison, found.Jackknife);
        var roles = new Roles(sides[0], sides[1]);
        var (whole, plain) = options.Tolerance is { } tolerance
            ? (gap.PValue(tolerance), gap.PValue(tolerance, plain: true))
            : (found.Statistic.PValue, found.PlainPValue);
        var stretches =
            noise?.Runs.Kind is BlockKind.Time or BlockKind.Order && options.Tolerance is null
                ? Stretches.Of(roles)
                : null;
        var episodes = stretches is null ? null : new EpisodeTest(stretches, (double)comparison.Grid.Step, _ => 0);
        var standing = episodes?.Find([1, -1], options.Alpha);
        var statistic = found.Statistic with { PValue = EpisodeTest.Combine(whole, episodes?.PValue([1, -1])) };

        warnings.AddRange(found.Warnings);
        if (test == TestKind.Fit)
            warnings.AddRange(DataWarnings.ForRuledOutSums(comparison));
        if (statistic.PValue >= options.Alpha && options.Tolerance is null && noise is null)
            warnings.AddRange(DataWarnings.ForMissedShift(comparison));
        if (noise is null)
            warnings.AddRange(DataWarnings.ForCorrelatedTerms(sides));

        var samples = sides.SelectMany(side => side.Samples).ToList();
        var (lower, upper) = gap.Bounds(options.Alpha);
        var percentiles = Percents.Select(percent => new PercentileComparison(
            percent,
            gap.Left.Percentile(percent / 100, options.Alpha),
            gap.Right.Percentile(percent / 100, options.Alpha)
        ));
        var data = new TestResultData(
            test,
            options.Method,
            sides[0].Text,
            sides[1].Text,
            options.Group,
            options.Alpha,
            statistic
        )
        {
            Tolerance = options.Tolerance,
            MeanDifference = meanDifference,
            Size = new(gap.Value, comparison.Grid.ValueAt(gap.Widest.Point), lower, upper, new(percentiles))
            {
                MeanInterval = MeanDifference.Interval(meanDifference, sides[0], sides[1], noise, options.Alpha),
            },
            BurstRemedy = BlockUse.BurstRemedy(samples),
            PlainPValue = noise is null ? null : plain,
            Episode = standing is (var sign, { } range) ? EpisodeEdges.Of(stretches!, range, sign, roles) : null,
            DesignEffect = found.DesignEffect,
            Blocks = noise?.Runs.Count,
            Timeline = BlockUse.Timeline(sides[0], sides[1], noise?.Runs),
            Variables = new(samples.Select(sample => sample.Name)),
            SampleSizes = new(samples.Select(sample => sample.Size)),
            Discarded = options.Method.PairsObservations
                ? Surplus(comparison.Left.Side) + Surplus(comparison.Right.Side)
                : 0,
            Missing = samples.Sum(sample => sample.Missing),
            Cells = found.Cells,
            Warnings = new(warnings),
        };

        // Adjusting for other groups can only raise the p-value, so no other result will need a diagnosis.
        return new(
            data.Conclusion == Conclusion.Different
                ? data with
                {
                    Diagnosis = Diagnosis.Describe(
                        new(comparison, gap, roles, data) { StandsOutThroughout = standing is (_, null) }
                    ),
                }
                : data
        );

        static long Surplus(Side side) => side.Addends.Sum(addend => addend.Size - side.SmallestSize);
    }
}
