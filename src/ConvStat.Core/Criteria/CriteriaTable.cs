using ConvStat.Methods;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Series;

namespace ConvStat.Criteria;

/// <summary>The kinds of question that have criteria of their own. The first that applies counts.</summary>
internal enum QuestionKind
{
    /// <summary>Some values are known only as ranges.</summary>
    Ranges,

    /// <summary>The means alone: by request, or because nothing else could show an allowance.</summary>
    Means,

    /// <summary>A tolerance, or percentiles that the user named, are the whole question.</summary>
    Named,
    Replicates,
    SeparateClusters,

    /// <summary>A period against its baseline, with times or in order.</summary>
    Baseline,

    /// <summary>A total against its stages, with times or in order.</summary>
    StagesOverTime,

    /// <summary>An allowance on values so coarse that a percentile may stay put while the mean goes far beyond it.</summary>
    CoarseAllowance,
    Plain,
}

/// <summary>The criteria of each kind of question, and their shares of alpha.</summary>
internal static class CriteriaTable
{
    /// <summary>Few values settle no percentile, so with an allowance the mean of a small sample takes nearly all of alpha.</summary>
    private const double SmallSampleShareWithAllowance = 0.9;

    /// <summary>Values are coarse where one holds the first share, or holds the second and the allowance is under a step.</summary>
    private const double DominantValue = 0.5,
        CommonValue = 0.15;

    public static QuestionKind KindOf(SideEstimates sides)
    {
        var (options, comparison) = (sides.Options, sides.Comparison);
        bool isPlainAllowance =
                options is { Within: not null, Correlated: false, OnlyPercentiles: false } && HasMean(sides),
            isInOrder = comparison.Noise?.Runs.Kind is BlockKind.Time or BlockKind.Order,
            isBaseline = sides.ArePeriods,
            addsWithinClusters =
                sides.Clusters?.Replicates.Count > 0
                && !(comparison.Left.Side.IsOneVariable && comparison.Right.Side.IsOneVariable);
        return sides.Ranges is not null ? QuestionKind.Ranges
            : options.OnlyMeans
            || (
                isPlainAllowance
                && !isBaseline
                && (addsWithinClusters || (sides.Gap.Thresholds.Length == 2 && IsCoarse(sides)))
            )
                ? QuestionKind.Means
            : options.Tolerance is not null || options.OnlyPercentiles ? QuestionKind.Named
            : sides.Clusters is { } clusters && !options.Correlated
                ? (
                    clusters.Replicates.Count > 0 && options.Within is null
                        ? QuestionKind.Replicates
                        : QuestionKind.SeparateClusters
                )
            : isBaseline ? QuestionKind.Baseline
            : isInOrder && sides.Roles.HasStages ? QuestionKind.StagesOverTime
            : IsCoarse(sides) ? QuestionKind.CoarseAllowance
            : QuestionKind.Plain;
    }

    /// <summary>The first criterion has the share that the others leave, and stands on a tie. One with no share only gives its checks.</summary>
    public static List<(Criterion Criterion, double Share)> For(QuestionKind kind, SideEstimates sides)
    {
        var (whole, mean) = (WholePeriodCriterion.For(sides), new MeanCriterion(sides));
        (Criterion First, (Criterion? Criterion, double Share)[] Others) row = kind switch
        {
            QuestionKind.Ranges => OfRanges(sides, sides.Ranges!, mean),
            QuestionKind.Means => (mean, []),
            QuestionKind.Named => (
                sides.Options.OnlyPercentiles && IsShort(sides) ? new ShortPeriodCriterion(whole, sides.Roles) : whole,
                []
            ),
            QuestionKind.Replicates => (mean, [(new ShapeCriterion(sides, sides.Clusters!), 0.15)]),
            QuestionKind.SeparateClusters => (mean, [(whole, 0.15)]),
            // An hour's or a day's distribution differs from a week's on the healthiest host.
            QuestionKind.Baseline => (
                new LevelCriterion(sides.Scan),
                [
                    (new SurgeCriterion(sides.Scan), 0.3),
                    (whole, IsShort(sides) ? 0 : 0.2),
                    (IsCoarse(sides) ? mean : null, 0),
                ]
            ),
            QuestionKind.StagesOverTime => (
                whole,
                [(EpisodeCriterion.For(sides, sides.Comparison.Noise!.Runs), 0.2), (IsCoarse(sides) ? mean : null, 0.4)]
            ),
            QuestionKind.CoarseAllowance => (whole, [(mean, 0.5)]),
            _ => (whole, [(DispersionCriterion.For(sides), 0.4)]),
        };
        List<(Criterion Criterion, double Share)> all =
        [
            .. row.Others.Where(each => each.Criterion is not null).Select(each => (each.Criterion!, each.Share)),
        ];
        all.Insert(0, (row.First, 1 - all.Sum(each => each.Share)));

        // This share comes on top, since it is alpha that the first criterion cannot use on so few data.
        if (
            kind is QuestionKind.Plain or QuestionKind.StagesOverTime or QuestionKind.CoarseAllowance
            && SmallSampleShare(sides) is > 0 and var share
        )
            all.Add((new SmallSampleCriterion(sides), share * all[0].Share));
        return all;
    }

    /// <summary>The bounds always hold. Exact sums, shared buckets and times each allow a sharper test beside them.</summary>
    private static (Criterion, (Criterion?, double)[]) OfRanges(
        SideEstimates sides,
        RangeEstimates ranges,
        MeanCriterion mean
    )
    {
        var (options, bounds) = (sides.Options, new BoundsCriterion(sides, ranges));
        bool isExact = options is { Within: null, Tolerance: null, Correlated: false };
        return options.OnlyMeans ? (ranges.Sums is null ? bounds : mean, [])
            : options.Tolerance is not null || options.OnlyPercentiles
                ? (
                    IsShort(sides) && options.OnlyPercentiles ? new ShortPeriodCriterion(bounds, sides.Roles) : bounds,
                    []
                )
            : sides.ArePeriods && (ranges.Means ?? (object?)ranges.SharedBuckets) is not null
                ? (
                    new LevelCriterion(sides.Scan),
                    [
                        (
                            ranges.SharedBuckets is null
                                ? null
                                : new SurgeCriterion(direction =>
                                    PeriodScan.OfValues(
                                        sides.Roles,
                                        ranges.Means is null ? sides.Watch?.Memory ?? Memory.None : Memory.None,
                                        sides.Allowance,
                                        direction
                                    )
                                ),
                            0.3
                        ),
                        (bounds, IsShort(sides) ? 0 : 0.2),
                    ]
                )
            : (
                isExact && ranges.SharedBuckets is not null ? new DistributionCriterion(sides) : bounds,
                [(ranges.Sums is null ? null : mean, isExact && ranges.SharedBuckets is not null ? 0.5 : 0.8)]
            );
    }

    private static bool IsShort(SideEstimates sides) =>
        sides.ArePeriods
        && sides.Scan(sides.Options.Directions[0]) is { CanJudge: true } scan
        && (scan.IsShort || sides.Comparison.Noise is null);

    /// <summary>Whether the means can be compared. A fitted family has the data's mean, and an open end has none.</summary>
    private static bool HasMean(SideEstimates sides) =>
        sides
            is {
                Comparison: { Fitted: null, Grid: not { OpenEnd: not null, IsInfinite: false } },
                Mean.Variance: not null
            };

    private static bool IsCoarse(SideEstimates sides)
    {
        if (sides.Options is not { Within: { } within, Correlated: false } || !HasMean(sides))
            return false;
        var (grid, commonest) = (sides.Comparison.Grid, sides.ReferencePoints.Max());
        decimal room = within.Room(grid.ValueAt(Vectors.Quantile(sides.ReferencePoints, 0.5)));
        // An allowance that spans all the values leaves nothing for the mean to show.
        if (room > 0 && room >= grid.Step * (sides.Gap.Thresholds[^1].Point - sides.Gap.Thresholds[0].Point))
            return false;
        return room == 0
            || (
                room < grid.Step
                    ? commonest >= CommonValue
                    : commonest >= DominantValue && sides.Comparison.Sizes.Smallest >= 10
            );
    }

    private static double SmallSampleShare(SideEstimates sides) =>
        sides.Options is { Unordered: false, Correlated: false } options
        && options.Method == MethodCatalog.Regularized
        && HasMean(sides)
            ? MeanTest.Share(
                Math.Min(
                    sides.Comparison.Sizes.Smallest,
                    sides.Comparison.Noise?.Runs is { Kind: BlockKind.Cluster } runs
                        ? runs.NarrowestSpan.Count
                        : int.MaxValue
                ),
                options.Within is null ? MeanTest.UsualShare : SmallSampleShareWithAllowance
            )
            : 0;
}
