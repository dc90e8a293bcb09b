using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Patterns;
using ConvStat.Results;
using ConvStat.Samples;
using ConvStat.Series;
using ConvStat.Verdicts;

namespace ConvStat.Testing;

/// <summary>Decides a test of Fit or Equality, and gathers what its result shows.</summary>
internal static class ResultBuilder
{
    public static ConvolutionTestResult Build(TestKind test, SideEstimates sides, List<string> warnings)
    {
        var (comparison, roles, options, tested) = (sides.Comparison, sides.Roles, sides.Options, sides.Tested);
        var runs = comparison.Noise?.Runs;
        var decision = new Decision(sides);
        var times = SamplingTimes.Compare(roles, runs, options.Alpha);
        bool areTimes = options.AreTimes || TimeUnits.InMilliseconds(roles.Unit) is not null;

        // Adjusting for other groups can only raise the p-value, so only a result that differs needs a finding.
        var finding = decision.PValue < options.Alpha ? new Diagnosis(sides, decision, areTimes).Describe(times) : null;
        List<DiscreteSample> samples = [.. roles.Left.Samples, .. roles.Right.Samples];
        return new(
            new(
                test,
                options.Method,
                roles.Left.Text,
                roles.Right.Text,
                options.Group,
                options.Alpha,
                decision.Statistic
            )
            {
                DecidedBy = decision.DecidedBy,
                OfDistributions = tested.Statistic,
                IsAboutMeans =
                    decision.Kind is QuestionKind.Means or QuestionKind.Replicates or QuestionKind.SeparateClusters,
                SmallestSize = comparison.Sizes.Smallest,
                BlockKind = runs?.Kind,
                Clusters = sides.Clusters?.Replicates is [_, ..] replicates
                    ? new(
                        replicates
                            .OrderBy(each => each.Label?.Length)
                            .ThenBy(each => each.Label, Names.Comparer)
                            .Select(each => new ClusterDifference(
                                each.Label,
                                each.Sides.Variables.Select(variable => variable.Size).Where(size => size > 0),
                                each.Difference
                            ))
                    )
                    : null,
                Finding = finding,
                Episode = finding?.When is { } when
                    ? ExtentWords.EpisodeOf(when, DifferenceDuring(when, finding, sides.Ranges?.Means ?? roles))
                    : null,
                DiffersOtherWay = decision.DiffersOtherWay,
                Checks = decision.Checks,
                HasRanges = sides.Ranges is not null,
                HasSums = sides.Ranges?.Sums is not null,
                Caveat = sides.Ranges is { } ranges
                    ? (decision.Checks?.Unsettled.Count == 0 && options.Within is not null ? null : ranges.Widest())
                    : times ?? (Fact?)TailPattern.BehindTolerance(sides),
                PlainPValue = sides.Ranges is null ? decision.PlainPValue : null,
                Scan = sides is { ArePeriods: true, Watch: { } watch }
                    ? ScanSummary.Of(sides.Scan(options.Directions[0]), options.Alpha / watch.Tests / 2)
                    : null,
                OnlyPercentiles = options.OnlyPercentiles,
                Estimates = comparison.Fitted,
                Unit = roles.Unit,
                AreTimes = areTimes,
                IsFromCheck = sides.Watch is not null,
                ReferenceTerms = roles.Reference.Variables.Count,
                Remainder = DataWarnings.Remainder(roles),
                Tolerance = options.Tolerance,
                Within = options.Within,
                Correlated = options.Correlated,
                Direction = options.Direction,
                Sign = roles.Sign,
                Question =
                    roles.Right.IsBaseline ? Question.Baseline
                    : roles.HasStages ? Question.Stages
                    : Question.Other,
                MeanDifference = sides.Mean.Value,
                Size = sides.Ranges is null ? Size(sides) : SizeOfRanges(sides, sides.Ranges),
                BurstRemedy = BlockUse.BurstRemedy(samples),
                DesignEffect = tested.DesignEffect,
                Blocks = runs?.Count,
                Timeline = BlockUse.Timeline(
                    (sides.Ranges?.Means ?? roles).Left,
                    (sides.Ranges?.Means ?? roles).Right,
                    runs
                ),
                Variables = new(samples.Select(sample => sample.Name)),
                SampleSizes = new(samples.Select(sample => sample.Size)),
                Discarded = tested.Discarded,
                Missing = samples.Sum(sample => sample.Missing),
                Cells = tested.Cells,
                Warnings = new([
                    .. warnings,
                    .. tested.Warnings,
                    .. DataWarnings.Of(sides, decision, finding),
                    .. times is null ? [] : (string[])[SamplingTimes.Warning],
                ]),
            }
        );
    }

    /// <summary>The left side's mean less the right side's, during an episode.</summary>
    private static double DifferenceDuring(Extent when, Finding finding, Roles roles) =>
        finding.Facts.OfType<StageExcess>().FirstOrDefault() is { } stages
            ? roles.Sign * stages.Excess
            : (roles.Left.During(when.Covers) ?? roles.Left).MeanAbove(roles.Right);

    /// <summary>The gap is the least that the buckets allow, and its upper bound that of the most.</summary>
    private static DifferenceSize SizeOfRanges(SideEstimates sides, RangeEstimates ranges)
    {
        var (alpha, percents) = (sides.Options.Alpha, sides.Options.Percents);
        var gaps = (sides.Options.Tolerance is null ? [Direction.Higher, Direction.Lower] : sides.Options.Directions)
            .Select(direction =>
            {
                var (least, sign) = (ranges.Least(direction), sides.GapSign([direction]));
                var widest = least.Gap.Thresholds.OrderByDescending(at => at.Counted(sign)).First();
                return (
                    Value: Math.Max(0, Math.Min(1, Math.Round(widest.Counted(sign), 12))),
                    At: least.Comparison.Grid.ValueAt(widest.Point),
                    least.Gap.Bounds(alpha / 2, sign).Lower,
                    ranges.Most(direction).Gap.Bounds(alpha, sign).Upper
                );
            })
            .OrderByDescending(gap => gap.Value)
            .ToList();
        var (leftLow, leftHigh) = sides.Roles.Order(ranges.Least(Direction.Higher), ranges.Most(Direction.Higher));
        var (left, right) = (Interpolated(ranges.Roles.Left), Interpolated(ranges.Roles.Right));
        var percentiles = percents.Select(
            (percent, i) =>
                new PercentileComparison(
                    percent,
                    ranges.Bounds.Percentile(
                        left[i],
                        leftLow.Gap.Left.Percentile(percent / 100, alpha).Lower,
                        leftHigh.Gap.Left.Percentile(percent / 100, alpha).Upper
                    ),
                    ranges.Bounds.Percentile(
                        right[i],
                        leftHigh.Gap.Right.Percentile(percent / 100, alpha).Lower,
                        leftLow.Gap.Right.Percentile(percent / 100, alpha).Upper
                    )
                )
        );
        return new(gaps[0].Value, gaps[0].At, gaps.Max(gap => gap.Lower), gaps.Max(gap => gap.Upper), new(percentiles))
        {
            MeanInterval = sides.MeanInterval,
        };

        decimal[] Interpolated(SideModel side) =>
            new SumEstimate(ranges.Bounds.Interpolated(side), null, sides.Options.Control.Silent).Values(percents);
    }

    private static DifferenceSize Size(SideEstimates sides)
    {
        var (gap, alpha) = (sides.Gap, sides.Options.Alpha);
        var (lower, upper) = gap.Bounds(
            alpha,
            sides.Options.Tolerance is null ? 0 : sides.GapSign(sides.Options.Directions)
        );
        var percentiles = sides.Options.Percents.Select(percent => new PercentileComparison(
            percent,
            gap.Left.Percentile(percent / 100, alpha),
            gap.Right.Percentile(percent / 100, alpha)
        ));
        return new(gap.Value, sides.Comparison.Grid.ValueAt(gap.Widest.Point), lower, upper, new(percentiles))
        {
            MeanInterval = sides.MeanInterval,
        };
    }
}
