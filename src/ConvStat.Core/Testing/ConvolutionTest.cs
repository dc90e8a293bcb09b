using ConvStat.Convolution;
using ConvStat.Criteria;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Patterns;
using ConvStat.Series;
using ConvStat.Verdicts;

namespace ConvStat.Testing;

/// <summary>The tests of Fit and Equality, from two sides to a result.</summary>
internal static class ConvolutionTest
{
    /// <summary>Tests a side against the member of a family that fits it best.</summary>
    public static ConvolutionTestResult Fit(SideModel sum, CountFamily family, long? trials, TestOptions options)
    {
        if (sum.HasRanges)
            return RangeTest.Fit(sum, family, trials, options);
        var fitted = FamilyFit.Of(sum, family, trials, options.Control);
        var result = Fit(sum, fitted.Distribution(), openEnded: false, options, fitted).Data;
        if (result.OfDistributions.DegreesOfFreedom == 0 && result.Statistic.PValue > options.Alpha)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"'{sum.Text}' has too few different values for {options.Method} to test {fitted}, once its parameters are estimated. Collect more observations. {(options.Method == MethodCatalog.Regularized ? "" : MethodWarnings.UseDefault)}".TrimEnd()
            );
        const string NoExtraSpread =
            "The data vary no more than a Poisson does, so the negative binomial that fits best is the Poisson, and that was tested.";
        return new(
            fitted.Kind == family ? result : result with { Warnings = new([NoExtraSpread, .. result.Warnings]) }
        );
    }

    /// <param name="openEnded">The last expected value means "or more", as it always does in an infinite family.</param>
    /// <param name="fitted">The estimates that the expected distribution was made from, if it was.</param>
    public static ConvolutionTestResult Fit(
        SideModel sum,
        DiscreteDistribution expected,
        bool openEnded,
        TestOptions options,
        FamilyEstimates? fitted = null
    )
    {
        options = options with { Within = options.Within?.In(sum.Unit) };
        if (sum.HasRanges)
            return RangeTest.Fit(sum, expected, options, (side, known, own) =>
                FitSides(side, known, openEnded, own, null).Sides
            );
        var (sides, warnings) = FitSides(sum, expected, openEnded, options, fitted);
        return ResultBuilder.Build(TestKind.Fit, sides, warnings);
    }

    private static (SideEstimates Sides, List<string> Warnings) FitSides(
        SideModel sum,
        DiscreteDistribution expected,
        bool openEnded,
        TestOptions options,
        FamilyEstimates? fitted
    )
    {
        var right = SideModel.Of([Variable.Of(fitted?.ToString() ?? "Expected", expected)]);
        decimal? openEnd = openEnded || expected.OpenEnded ? expected.Values[^1] : null;

        // The end of an infinite family is only where its table stops, and an allowance may reach past it.
        if (expected.OpenEnded && options.Within is { } within)
            openEnd += Math.Floor(Math.Min(within.Room(openEnd!.Value), Math.Max(0, sum.Greatest - openEnd.Value))) + 1;
        var left = openEnd is { } ceiling ? sum.Capped(ceiling) : sum;
        var grid = openEnd is null
            ? FarOutliers.GridOf([left, right], [left, right])
            : Grid.Of([left, right], openEnd) with
            {
                IsInfinite = expected.OpenEnded,
            };
        var (noise, warnings) = BlockUse.Find([sum], options.Method);
        var comparison = new Comparison(grid, grid.Place(left), grid.Place(right), options.Control, options.BinWidth)
        {
            Noise = noise,
            Fitted = fitted,
        };
        if (!openEnded || expected.OpenEnded)
            return (new(comparison, new(sum, right), options), warnings);

        // An "or more" cell has no mean of its own, so there both means count it at its least value.
        double difference = grid.Distance(
            comparison.LeftPoints.Select((mass, point) => point * (mass - comparison.RightPoints[point])).Sum()
        );
        return (new(comparison, new(left, right), options, difference), warnings);
    }

    public static ConvolutionTestResult Equality(
        SideModel left,
        SideModel right,
        TestOptions options,
        Watch? watch = null
    )
    {
        var roles = Roles.Of(left, right);
        options = options with { Within = options.Within?.In(roles.Unit) };
        if (left.HasRanges || right.HasRanges)
            return RangeTest.Equality(roles, options, watch);
        return AutomaticStep.Run([roles.Left, roles.Right], (both, rounding) =>
        {
            var (noise, warnings) = BlockUse.Find(both, options.Method, mayBeShort: watch is not null);
            try
            {
                return ResultBuilder.Build(
                    TestKind.Equality,
                    SideEstimates.Of(new(both[0], both[1]), noise, options, watch),
                    [.. warnings, .. rounding]
                );
            }
            catch (ConvStatException fault)
                when (fault.Id == ErrorId.GridTooLarge && UnitPattern.Remedy(roles) is { } units)
            {
                throw fault.With(FindingWords.Remedy(units, canRename: watch is null));
            }
        });
    }
}
