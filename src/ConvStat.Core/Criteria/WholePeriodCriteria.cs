using ConvStat.Findings;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Criteria;

/// <summary>A criterion that compares the sides' distributions over the whole period. Every test has exactly one.</summary>
internal interface IWholePeriodCriterion : ICriterion
{
    /// <summary>The p-value if the rows were independent, whatever their blocks.</summary>
    double? PlainPValue(Direction[] directions);
}

/// <summary>Do the distributions differ at all? This is the test of the chosen method.</summary>
internal sealed class DistributionCriterion(SideEstimates sides) : IWholePeriodCriterion
{
    public CriterionName Name => CriterionName.Distribution;

    public double PValue(Direction[] directions) => sides.Tested.Statistic.PValue;

    public double? PlainPValue(Direction[] directions) => sides.Tested.PlainPValue;

    public Fact? Evidence(Direction[] directions, double alpha) => null;
}

/// <summary>Is the gap between the distributions wider than the tolerance?</summary>
internal sealed class ToleranceCriterion(SideEstimates sides, double tolerance) : IWholePeriodCriterion
{
    public CriterionName Name => CriterionName.Tolerance;

    public double PValue(Direction[] directions) => sides.Gap.PValue(tolerance);

    public double? PlainPValue(Direction[] directions) => sides.Gap.PValue(tolerance, plain: true);

    public Fact? Evidence(Direction[] directions, double alpha) => null;
}

/// <summary>Does a percentile lie beyond the allowance? With -Correlated, means of the low and high values stand in.</summary>
internal sealed class AllowanceCriterion : IWholePeriodCriterion
{
    private readonly List<AllowanceCheck> all;
    private readonly int count;
    private readonly StudentT student;

    public AllowanceCriterion(SideEstimates sides, IChecks checks)
    {
        var jackknife = sides.Tested.Jackknife;
        (all, count, student) = (checks.Make(sides.Gap), checks.Count, jackknife?.Noise.Student ?? StudentT.Normal);
        for (int i = 0; jackknife is not null && i < all.Count; i++)
            all[i] = all[i] with { BlockVariance = jackknife.MeasureVariances[i] };
        Name = sides.Options.Correlated ? CriterionName.CorrelatedMeans : CriterionName.Percentiles;
    }

    public CriterionName Name { get; }

    public double PValue(Direction[] directions) =>
        Math.Min(1, count * directions.Length * student.Tail(Ranked(directions)[0].Score));

    public double? PlainPValue(Direction[] directions) =>
        Math.Min(
            1,
            count * directions.Length * StudentT.Normal.Tail(Ranked(directions).Max(check => check.PlainScore))
        );

    public Fact? Evidence(Direction[] directions, double alpha) => new BeyondAllowance(Ranked(directions)[0]);

    /// <summary>What the checks show of the opposite claim, that the subject lies inside the allowance.</summary>
    public CheckOutcome Outcome(Direction[] directions, double alpha) =>
        new(Ranked(directions), Ranked(directions).FindAll(check => student.Tail(-check.Score) >= alpha));

    private List<AllowanceCheck> Ranked(Direction[] directions) =>
        [
            .. all.Where(check => Array.IndexOf(directions, check.Direction) >= 0)
                .OrderByDescending(check => check.Score),
        ];
}

/// <param name="Ranked">The checks that count, the highest score first.</param>
/// <param name="Unsettled">Those that do not show the subject to lie inside the allowance.</param>
internal sealed record CheckOutcome(List<AllowanceCheck> Ranked, List<AllowanceCheck> Unsettled);
