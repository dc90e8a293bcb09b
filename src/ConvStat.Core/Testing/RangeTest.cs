using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Pearson;
using ConvStat.Patterns;
using ConvStat.Samples;
using ConvStat.Series;

namespace ConvStat.Testing;

/// <summary>Tests and estimates for sides whose values are known only as ranges.</summary>
internal static class RangeTest
{
    private const string Interpolated =
        "The values are known only as ranges, so they were spread evenly over their buckets.";

    public static ConvolutionTestResult Equality(Roles roles, TestOptions options, Watch? watch)
    {
        CheckMethod(roles.Left, roles.Right, options);

        // Two lone variables are put into the buckets that both share.
        var shared =
            IsLone(roles.Left) && IsLone(roles.Right) ? Buckets.Common([Only(roles.Left), Only(roles.Right)]) : null;
        var (noise, warnings) = BlockUse.Find([roles.Left, roles.Right], options.Method, mayBeShort: watch is not null);
        var ranges = new RangeEstimates(roles, noise, placed => SideEstimates.Of(placed, noise, OfBounds(options)))
        {
            SharedBuckets = shared,
        };
        var sides = SideEstimates.Of(new(Middle(roles.Left), Middle(roles.Right)), noise, options, watch);
        sides.Ranges = ranges;
        return ResultBuilder.Build(TestKind.Equality, sides, warnings);

        SideModel Middle(SideModel side) =>
            ranges.Bounds.Middle(shared is null ? side : side.Rebound((_, _) => Only(side).InBuckets(shared)));
    }

    /// <param name="estimate">Compares an exact side with a distribution.</param>
    public static ConvolutionTestResult Fit(
        SideModel sum,
        DiscreteDistribution expected,
        TestOptions options,
        Func<SideModel, DiscreteDistribution, TestOptions, SideEstimates> estimate
    )
    {
        var right = SideModel.Of([Variable.Of("Expected", expected)]);
        CheckMethod(sum, right, options);
        var (shared, (noise, warnings)) = (
            IsLone(sum) ? Only(sum).Buckets : null,
            BlockUse.Find([sum], options.Method)
        );
        var ranges = new RangeEstimates(new(sum, right), noise, placed =>
            estimate(placed.Left, expected, OfBounds(options))
        )
        {
            SharedBuckets = shared,
        };
        var sides = estimate(
            ranges.Bounds.Middle(sum),
            shared is null ? expected : Pooled(expected, shared, ranges.Bounds),
            options
        );
        sides.Ranges = ranges;
        return ResultBuilder.Build(TestKind.Fit, sides, warnings);
    }

    /// <summary>The likelihood of a range is the family's probability of it, and the ranges are the cells of Pearson's test.</summary>
    public static ConvolutionTestResult Fit(SideModel sum, CountFamily family, long? trials, TestOptions options)
    {
        if (
            !IsLone(sum)
            || sum.Variables[0].Blocks is not null
            || options is not { Within: null, Tolerance: null, Correlated: false }
        )
            sum.RequireExact(
                "-Family with a sum, an allowance or blocks",
                "Fit the family to one variable alone, or give the distribution as -Expected."
            );
        var (sample, buckets) = (Only(sum), Only(sum).Buckets!);
        var fitted = RangeFit.Of(sample, family, trials, options.Control);
        var (expected, observed) = (
            RangeFit.Masses(fitted, buckets),
            sample.Tally.Entries.ToDictionary(entry => entry.Value, entry => (double)entry.Count / sample.Size)
        );
        decimal[] cells = [.. expected.Keys.Union(observed.Keys).OrderBy(middle => middle)];
        double[] own = Array.ConvertAll(cells, cell => observed.TryGetValue(cell, out double share) ? share : 0),
            other = Array.ConvertAll(cells, cell => expected.TryGetValue(cell, out double mass) ? mass : 0);
        var (first, last) = PearsonStatistic.Ends(other, sample.Size);
        var test = PearsonStatistic.Test(Joined(own), Joined(other), new(sample.Size, 0), fitted.Parameters);
        if (test.DegreesOfFreedom == 0)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"'{sum.Text}' has too few ranges to test {fitted}, once its parameters are estimated. Split its ranges further."
            );
        var result = ConvolutionTest
            .Fit(sum, fitted.Distribution(), openEnded: false, options with { Method = MethodCatalog.Regularized })
            .Data;
        var (spread, ofFamily) = (Spread(own), Spread(other));
        return new(
            result with
            {
                RightSide = fitted.ToString(),
                Estimates = fitted,
                Statistic = test,
                AdjustedPValue = test.PValue,
                DecidedBy = CriterionName.Distribution,
                Finding = Finding.Of(
                    FindingKind.Spread,
                    new SpreadShift(Math.Sqrt(spread), Math.Sqrt(ofFamily), MeansAgree: false),
                    new LikelyCause(FamilyPatterns.CauseOf(spread, ofFamily))
                ),
                Caveat = null,
            }
        );

        double[] Joined(double[] shares) =>
            first >= last
                ? [1]
                :
                [
                    shares.Take(first + 1).Sum(),
                    .. shares.Skip(first + 1).Take(last - first - 1),
                    shares.Skip(last).Sum(),
                ];
        double Spread(double[] shares) =>
            shares.Zip(cells, (share, cell) => share * (double)(cell * cell)).Sum()
            - Math.Pow(shares.Zip(cells, (share, cell) => share * (double)cell).Sum(), 2);
    }

    /// <summary>Each percentile's interval runs from that of the lowest side to that of the highest.</summary>
    /// <param name="percents">Null for the whole distribution.</param>
    public static (IReadOnlyList<string> Warnings, object Values) Estimate(
        SideModel side,
        string? group,
        IReadOnlyList<double>? percents,
        JobControl control
    )
    {
        var bounds = new RangeBounds(side);
        var between = new SumEstimate(bounds.Interpolated(side), group, control.Silent);
        if (percents is null)
            return (
                [$"{Interpolated} The standard errors do not cover that. -Percentile gives intervals that do."],
                between.Points()
            );
        var (lowest, highest) = (
            new SumEstimate(bounds.Bound(side, -1), group, control.Silent),
            new SumEstimate(bounds.Bound(side, 1), group, control)
        );
        var (values, lower, upper) = (
            between.Values(percents),
            lowest.Percentiles(percents),
            highest.Percentiles(percents)
        );
        return (
            [
                .. lowest.Warnings,
                $"{Interpolated} Value is interpolated in that way. Lower and Upper hold wherever they lie.",
            ],
            percents
                .Select(
                    (percent, i) =>
                        new ConvolutionPercentile(
                            group,
                            percent,
                            bounds.Percentile(values[i], lower[i].Lower, upper[i].Upper)
                        )
                )
                .ToList()
        );
    }

    private static bool IsLone(SideModel side) => side is { Formula: { Tree: null, Constant: 0, Terms: [(_, 1)] } };

    private static DiscreteSample Only(SideModel side) => side.Samples[0].In(side.Unit);

    private static TestOptions OfBounds(TestOptions options) =>
        options with
        {
            Method = new BoundsMethod(options.Method),
            Control = options.Control.Silent,
        };

    private static DiscreteDistribution Pooled(DiscreteDistribution expected, Buckets buckets, RangeBounds bounds) =>
        DiscreteDistribution.FromTable(
            expected
                .Values.Zip(expected.Probabilities, (value, mass) => (value, mass))
                .GroupBy(
                    each => bounds.Nearest(buckets.Of(each.value).Middle),
                    (middle, same) => (middle, same.Sum(each => each.mass))
                ),
            anyTotal: true
        );

    private static void CheckMethod(SideModel left, SideModel right, TestOptions options)
    {
        foreach (var side in options.Method.UsesBlocks && options.BinWidth is null ? [] : new[] { left, right })
            side.RequireExact(
                options.BinWidth is null ? $"-Method {options.Method}" : "-BinWidth",
                "Leave it out: the default method takes ranges."
            );
    }
}
