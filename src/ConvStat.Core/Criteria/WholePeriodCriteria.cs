using ConvStat.Findings;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Criteria;

/// <summary>A criterion that compares the sides' distributions over the whole period.</summary>
internal abstract class WholePeriodCriterion : Criterion
{
    /// <summary>The p-value if the rows were independent, whatever their blocks.</summary>
    public abstract double? PlainPValue(Direction[] directions);

    public static WholePeriodCriterion For(SideEstimates sides) =>
        sides.Checks is { } checks ? new AllowanceCriterion(sides, checks)
        : sides.Options.Tolerance is { } tolerance ? new ToleranceCriterion(sides, tolerance)
        : new DistributionCriterion(sides);
}

/// <summary>Do the distributions differ at all? This is the test of the chosen method.</summary>
internal sealed class DistributionCriterion(SideEstimates sides) : WholePeriodCriterion
{
    public override CriterionName Name => CriterionName.Distribution;

    public override TestStatistic Test(Direction[] directions) => sides.Tested.Statistic;

    public override double? PlainPValue(Direction[] directions) => sides.Tested.PlainPValue;
}

/// <summary>Is the gap between the distributions wider than the tolerance?</summary>
internal sealed class ToleranceCriterion(SideEstimates sides, double tolerance) : WholePeriodCriterion
{
    public override CriterionName Name => CriterionName.Tolerance;

    public override TestStatistic Test(Direction[] directions) => Test(directions, plain: false);

    public override double? PlainPValue(Direction[] directions) => Test(directions, plain: true).PValue;

    private TestStatistic Test(Direction[] directions, bool plain)
    {
        var (score, student, tries) = sides.Gap.Beyond(tolerance, sides.GapSign(directions), plain);
        return TestStatistic.OfScore(score, student, tries);
    }
}

/// <summary>Does a percentile lie beyond the allowance? With -Correlated, means of the low and high values stand in.</summary>
internal sealed class AllowanceCriterion : WholePeriodCriterion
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

    public override CriterionName Name { get; }

    public override IEnumerable<(AllowanceCheck, StudentT)> Checks => all.Select(check => (check, student));

    public override TestStatistic Test(Direction[] directions) =>
        TestStatistic.OfScore(Ranked(directions)[0].Score, student, count * directions.Length);

    public override double? PlainPValue(Direction[] directions) =>
        TestStatistic
            .OfScore(Ranked(directions).Max(check => check.PlainScore), StudentT.Normal, count * directions.Length)
            .PValue;

    public override Fact? Evidence(Direction[] directions, double alpha) => new BeyondAllowance(Ranked(directions)[0]);

    private List<AllowanceCheck> Ranked(Direction[] directions) =>
        [.. all.Where(check => directions.Contains(check.Direction)).OrderByDescending(check => check.Score)];
}

/// <param name="Ranked">The checks that count, the highest score first.</param>
/// <param name="Unsettled">Those that do not show the subject to lie inside the allowance.</param>
internal sealed record CheckOutcome(List<AllowanceCheck> Ranked, List<AllowanceCheck> Unsettled);
