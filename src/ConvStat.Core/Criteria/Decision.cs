using ConvStat.Criteria.Baselines;
using ConvStat.Findings;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;

namespace ConvStat.Criteria;

/// <summary>The one place that picks the criteria for a question, shares alpha among them, and decides.</summary>
internal sealed class Decision
{
    /// <summary>Against a baseline the level finds most faults, so it has most of alpha.</summary>
    public const double LevelShare = 0.6;

    /// <summary>A surge gives very small p-values, and so does an episode of missing time. They need little of alpha.</summary>
    private const double SurgeShare = 0.2,
        EpisodeShare = 0.2;

    /// <summary>With this share the test of dispersion has nearly the power of its usual two-sided form.</summary>
    private const double DispersionShare = 0.4;

    private readonly List<(ICriterion Criterion, double Share)> criteria = [];
    private readonly double alpha;

    public Decision(SideEstimates sides)
    {
        var options = sides.Options;
        Direction[] directions = options.Direction is { } only ? [only] : [Direction.Higher, Direction.Lower];
        alpha = options.Alpha;
        IWholePeriodCriterion whole =
            sides.Checks is { } checks ? new AllowanceCriterion(sides, checks)
            : options.Tolerance is { } tolerance ? new ToleranceCriterion(sides, tolerance)
            : new DistributionCriterion(sides);
        var runs = sides.Comparison.Noise?.Runs is { Kind: not BlockKind.Cluster } ordered ? ordered : null;
        // A check also judges a period that lies in too few blocks for the jackknife.
        Periods =
            sides.Roles.Right.IsBaseline && (runs is not null || options.CheckSize is not null)
                ? new(sides.Roles.Left, sides.Roles.Right)
                : null;
        Level = Periods is null ? null : new(Periods, sides.Allowance);

        // A tolerance, or percentiles that the user named, are the whole question.
        bool isOnlyWhole = options.Tolerance is not null || options.OnlyPercentiles;
        if (!isOnlyWhole && Periods is not null)
            criteria.AddRange([(Level!, LevelShare), (new SurgeCriterion(Periods, sides.Allowance), SurgeShare)]);
        else if (
            !isOnlyWhole
            && runs is not null
            && sides.Roles.HasStages
            && EpisodeCriterion.For(sides, runs) is { } episode
        )
            criteria.Add((episode, EpisodeShare));
        else if (!isOnlyWhole && DispersionCriterion.For(sides) is { } dispersion)
            criteria.Add((dispersion, DispersionShare));

        // An hour's or a day's distribution differs from a week's on the healthiest host.
        bool isShort = Periods is not null && (Periods.IsShort || runs is null) && Level!.Best(directions[0]).CanJudge;
        if (isOnlyWhole || !isShort)
            criteria.Insert(0, (whole, 1 - criteria.Sum(each => each.Share)));
        else
            criteria = criteria.ConvertAll(each => (each.Criterion, each.Share / (LevelShare + SurgeShare)));

        // The mean takes alpha that the whole period's criterion cannot use on so few data. Against a baseline the level does that.
        if (!isOnlyWhole && Periods is null && MeanCriterion.For(sides) is var (mean, unused))
            criteria.Add((mean, unused * criteria[0].Share));

        (PValue, DecidedBy) = Combine(directions);
        if (isShort && options.OnlyPercentiles)
            PValue = Math.Max(PValue, UnusualPValue(Periods!, directions));
        PlainPValue = sides.Comparison.Noise is null || isShort ? null : whole.PlainPValue(directions);
        Checks = (whole as AllowanceCriterion)?.Outcome(directions, alpha);
        Evidence =
        [
            .. criteria
                .Where(each => PValue < alpha && each.Criterion.PValue(directions) < each.Share * alpha)
                .Select(each => each.Criterion.Evidence(directions, each.Share * alpha))
                .OfType<Fact>(),
        ];
        DiffersOtherWay = options.Direction is { } counted && Combine([(Direction)(-(int)counted)]).PValue < alpha;
    }

    public double PValue { get; }

    /// <summary>The criterion that gave the p-value.</summary>
    public CriterionName DecidedBy { get; }

    /// <summary>What each criterion that rejects has seen.</summary>
    public List<Fact> Evidence { get; }

    /// <summary>The p-value of the whole period if the rows were independent. Null without blocks.</summary>
    public double? PlainPValue { get; }

    /// <summary>Null without an allowance or correlated terms.</summary>
    public CheckOutcome? Checks { get; }

    /// <summary>Whether the sides differ in the direction that does not count.</summary>
    public bool DiffersOtherWay { get; }

    /// <summary>Null unless the sides are a period and its baseline, with times or in order.</summary>
    public PeriodPair? Periods { get; }

    /// <inheritdoc cref="Periods"/>
    public LevelCriterion? Level { get; }

    /// <summary>Whether a short period is unusual at all for its time of day. Its percentiles count only if so.</summary>
    private static double UnusualPValue(PeriodPair periods, Direction[] directions) =>
        Math.Min(
            1,
            2
                * Math.Min(
                    new LevelCriterion(periods, Allowance.None).PValue(directions),
                    new SurgeCriterion(periods, Allowance.None).PValue(directions)
                )
        );

    /// <summary>Each p-value is divided by its share of alpha, and the smallest stands. On a tie the first does.</summary>
    private (double PValue, CriterionName Name) Combine(Direction[] directions) =>
        criteria
            .Select(each => (PValue: Math.Min(1, each.Criterion.PValue(directions) / each.Share), each.Criterion.Name))
            .OrderBy(each => each.PValue)
            .First();
}
