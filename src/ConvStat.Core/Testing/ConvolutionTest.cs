using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Results;
using ConvStat.Verdicts;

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

        // The end of an infinite family is only where its table stops, and an allowance may reach past it.
        if (expected.OpenEnded && options.Within is { } within)
            openEnd += Math.Floor(Math.Min(within.Room(openEnd!.Value), Math.Max(0, sum.Greatest - openEnd.Value))) + 1;
        var left = openEnd is { } ceiling ? sum.Capped(ceiling) : sum;
        var grid = Grid.Of([left, right], openEnd) with { IsInfinite = expected.OpenEnded };
        var comparison = new Comparison(grid, grid.Place(left), grid.Place(right), options.Control, options.BinWidth);
        if (!openEnded || expected.OpenEnded)
            return InWords(Run(TestKind.Fit, comparison, [sum, right], MeanDifference.Of(sum, right), options));

        // An "or more" cell has no mean of its own, so there both means count it at its least value.
        double difference = grid.Distance(
            comparison.LeftPoints.Select((mass, point) => point * (mass - comparison.RightPoints[point])).Sum()
        );
        return InWords(Run(TestKind.Fit, comparison, [left, right], difference, options));
    }

    public static ConvolutionTestResult Equality(LinearModel left, LinearModel right, TestOptions options)
    {
        var found = Compare(left, right, options);
        return InWords(found, () => InTheBulk(found, options));
    }

    private static Finding? InTheBulk(Evidence found, TestOptions options)
    {
        if (Bulk.Ceiling(found) is not { } ceiling)
            return null;
        var capped = found.Capped ?? new CappedSides(found.Roles, ceiling).Roles;
        var plain = new TestOptions(MethodCatalog.Regularized)
        {
            Alpha = options.Alpha,
            Control = options.Control.Silent,
        };
        try
        {
            return Bulk.Describe(Compare(capped.Left, capped.Right, plain), ceiling);
        }
        catch (ConvStatException)
        {
            // The result stands, whatever limit the search for better words runs into.
            return null;
        }
    }

    /// <summary>Adjusting for other groups can only raise the p-value, so only a result that differs needs a diagnosis.</summary>
    private static ConvolutionTestResult InWords(Evidence found, Func<Finding?>? bulk = null) =>
        new(
            found.Result with
            {
                Diagnosis = found.Result.Conclusion == Conclusion.Different ? Diagnosis.Describe(found, bulk) : "",
                Assurance = AllowanceWords.Assurance(found),
                Caveat = Diagnosis.Caveat(found),
            }
        );

    private static Evidence Compare(LinearModel left, LinearModel right, TestOptions options)
    {
        Grid grid;
        try
        {
            grid = options.CapsOutliers
                ? FarOutliers.GridOf(
                    [left, right],
                    [new Roles(left, right).Reference],
                    (options.Within ?? Allowance.None).Room
                )
                : Grid.Of([left, right]);
        }
        catch (ConvStatException fault) when (fault.Id == ErrorId.GridTooLarge)
        {
            throw fault.With(Units.Advice(new(left, right)));
        }
        var comparison = new Comparison(grid, grid.Place(left), grid.Place(right), options.Control, options.BinWidth);
        return Run(TestKind.Equality, comparison, [left, right], MeanDifference.Of(left, right), options);
    }

    /// <param name="sides">The models whose means are compared.</param>
    private static Evidence Run(
        TestKind test,
        Comparison comparison,
        LinearModel[] sides,
        double meanDifference,
        TestOptions options
    )
    {
        var (noise, warnings) = BlockUse.Find(sides, options.Method);
        var roles = new Roles(sides[0], sides[1]);
        var checks = CheckList.For(comparison, roles, options);
        options = options with { Noise = noise, Measure = checks is null ? null : checks.Measure };
        var found = options.Method.Test(comparison, options);
        var gap = new CumulativeGap(comparison, found.Jackknife);
        var judged = new Judgement(found, gap, checks, roles, comparison.Grid, options);
        var sameTimes = SamplingTimes.Compare(roles, noise?.Runs, options.Alpha);
        warnings.AddRange([.. found.Warnings, .. DataWarnings.Of(comparison, roles, options, judged.PValue)]);
        if (sameTimes is not null)
            warnings.Add(SamplingTimes.Warning);
        if (judged.Sevenths is { Capped: { } capped })
            warnings.Add(DataWarnings.ForCappedEpisode(capped.Ceiling));

        var samples = sides.SelectMany(side => side.Samples).ToList();
        var (lower, upper) = gap.Bounds(options.Alpha);
        var percentiles = options.Percents.Select(percent => new PercentileComparison(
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
            found.Statistic with
            {
                PValue = judged.PValue,
            }
        )
        {
            Tolerance = options.Tolerance,
            MeanDifference = meanDifference,
            Size = new(gap.Value, comparison.Grid.ValueAt(gap.Widest.Point), lower, upper, new(percentiles))
            {
                MeanInterval = MeanDifference.Interval(meanDifference, sides[0], sides[1], noise, options.Alpha),
            },
            BurstRemedy = BlockUse.BurstRemedy(samples),
            Within = options.Within,
            Correlated = options.Correlated,
            Direction = options.Direction,
            IsInsideAllowance = judged.Checks?.Open.Count == 0,
            DiffersOtherWay = judged.DiffersOtherWay,
            Sign = roles.Sign,
            Question =
                roles.Right.IsBaseline ? Question.Baseline
                : roles.HasStages ? Question.Stages
                : Question.Other,
            PlainPValue = judged.PlainPValue,
            Episode = judged.Sevenths?.Episode,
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

        return new(comparison, gap, roles, data)
        {
            StandsOutThroughout = judged.Sevenths is { Episode: null },
            Capped = judged.Sevenths?.Capped?.Roles,
            Checks = judged.Checks,
            SameTimes = sameTimes,
        };

        static long Surplus(Side side) => side.Addends.Sum(addend => addend.Size - side.SmallestSize);
    }
}
