using ConvStat.Convolution;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Methods.Regularized;
using ConvStat.Samples;
using ConvStat.Series;

namespace ConvStat.Criteria;

/// <summary>Everything that is estimated about two sides. The criteria judge it, and the patterns describe it.</summary>
internal sealed class SideEstimates
{
    private readonly MeanDifference mean;
    private readonly PeriodScan?[] scans = new PeriodScan?[2];

    /// <param name="meanDifference">The left side's mean less the right side's, if not that of the sides as they are.</param>
    public SideEstimates(Comparison comparison, Roles roles, TestOptions options, double? meanDifference = null)
    {
        (Comparison, Roles, Options) = (comparison, roles, options);
        comparison.Derived = Checks =
            options.Correlated ? new PartChecks(comparison, roles, Allowance)
            : options.Within is not null ? new PercentileChecks(comparison, roles, Allowance, options.Percents)
            : null;
        Tested = options.Method.Test(comparison, options);
        Gap = new(comparison, Tested.Jackknife);
        Clusters = ClusterDesign.Of(comparison, roles);
        mean = Clusters?.Mean ?? MeanDifference.Estimate(roles.Left, roles.Right, comparison.Noise, meanDifference);
        if (
            Clusters is null
            && roles.Variables.Any(variable =>
                variable.Size > 0 && MeanTest.IsSparse(variable.Size, variable.Counts!.Max())
            )
        )
            mean = mean.Guarded(roles, comparison.Sizes, Step);
    }

    public Comparison Comparison { get; }

    public Roles Roles { get; }

    public TestOptions Options { get; }

    /// <summary>Null unless a scheduled check runs the test.</summary>
    public Watch? Watch { get; init; }

    /// <summary>Whether the sides are a period and its baseline, with times or in order.</summary>
    public bool ArePeriods =>
        Roles.Right.IsBaseline
        && (Comparison.Noise?.Runs.Kind is BlockKind.Time or BlockKind.Order || Watch is not null);

    public Allowance Allowance => Options.Within ?? Allowance.None;

    /// <summary>Null without an allowance or correlated terms.</summary>
    public IChecks? Checks { get; }

    public MethodResult Tested { get; }

    public CumulativeGap Gap { get; }

    /// <summary>Null unless the clusters are replicate experiments, or each holds one variable.</summary>
    public ClusterDesign? Clusters { get; }

    /// <summary>The left side's mean less the right side's.</summary>
    public MeanDifference Mean => Ranges?.Sums ?? mean;

    public (double Lower, double Upper)? MeanInterval =>
        field ??= Ranges is { Sums: null } ? Ranges.MeanInterval : Mean.Interval(Options.Alpha);

    /// <summary>Null where all values are exact. Otherwise the other estimates are of the buckets' middles.</summary>
    public RangeEstimates? Ranges { get; set; }

    /// <summary>The subject's mean less the reference's.</summary>
    public double MeanExcess => Roles.Sign * Mean.Value;

    /// <summary>Half the width of the mean's interval.</summary>
    public double MeanReach => MeanInterval is var (lower, upper) ? (upper - lower) / 2 : double.PositiveInfinity;

    /// <summary>Whether the mean's interval leaves out 0.</summary>
    public bool MeanIsClear => MeanInterval is var (lower, upper) && lower * upper > 0;

    public MeanShift MeanShift => new(MeanExcess, MeanIsClear ? MeanInterval : null);

    /// <summary>The step in which the data move. A tree's grid also depends on its numbers, such as a timeout.</summary>
    public double Step =>
        (double)(
            Roles is { Left.Tree: null, Right.Tree: null } ? Comparison.Grid.Step : RoundingError.Step(Roles.Variables)
        );

    public double DesignEffect => Tested.DesignEffect ?? 1;

    public double[] SubjectPoints => Roles.Order(Comparison.LeftPoints, Comparison.RightPoints).Subject;

    public double[] ReferencePoints => Roles.Order(Comparison.LeftPoints, Comparison.RightPoints).Reference;

    /// <summary>The period against its baseline over time, for sides that <see cref="ArePeriods"/>. Sums, where known, stand in for buckets.</summary>
    public PeriodScan Scan(Direction direction) =>
        scans[direction == Direction.Higher ? 0 : 1] ??= PeriodScan.OfValues(
            Ranges?.Means ?? Roles,
            Watch?.Memory ?? Memory.None,
            Allowance,
            direction
        );

    /// <summary>Compares two sampled sides. A few values that would make the grid too large are capped.</summary>
    public static SideEstimates Of(Roles roles, RunNoise? noise, TestOptions options, Watch? watch = null)
    {
        var grid = FarOutliers.GridOf(
            [roles.Left, roles.Right],
            [roles.Reference],
            (options.Within ?? Allowance.None).Room
        );
        return new(
            new(grid, grid.Place(roles.Left), grid.Place(roles.Right), options.Control, options.BinWidth)
            {
                Noise = noise,
            },
            roles,
            options
        )
        {
            Watch = watch,
        };
    }

    /// <summary>The sign of the differences in shares that count, or 0 for both. A higher side has lower shares.</summary>
    public int GapSign(Direction[] directions) => directions is [var only] ? -Roles.Sign * (int)only : 0;

    /// <summary>How much of the area between the cumulative curves lies from a point on, with one sign.</summary>
    public double ShareOfArea(int from)
    {
        double signed = 0,
            whole = 0;
        for (int point = 0; point < Comparison.Grid.Length; point++)
        {
            double difference = Gap.Left.Shares[point] - Gap.Right.Shares[point];
            (signed, whole) = (signed + (point >= from ? difference : 0), whole + Math.Abs(difference));
        }

        return whole == 0 ? 1 : Math.Abs(signed) / whole;
    }

    /// <summary>Both sides' shares on one side of a threshold.</summary>
    public ShareShift Shares(int point, bool above)
    {
        var (own, other) = Roles.Order(Share(Gap.Left), Share(Gap.Right));
        return new(Comparison.Grid.ValueAt(point), above, own, other);

        double Share(CumulativeDistribution side) => Math.Round(Math.Abs((above ? 1 : 0) - side.Shares[point]), 12);
    }
}
