using ConvStat.Findings;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;

namespace ConvStat.Criteria;

/// <summary>Runs the criteria of a question, each at its share of alpha, and decides.</summary>
internal sealed class Decision
{
    private readonly List<(Criterion Criterion, double Share)> criteria;

    public Decision(SideEstimates sides)
    {
        var (directions, alpha) = (sides.Options.Directions, sides.Options.Alpha);
        Kind = CriteriaTable.KindOf(sides);
        criteria = CriteriaTable.For(Kind, sides);
        (Statistic, DecidedBy) = Combine(directions);
        PlainPValue = sides.Comparison.Noise is null
            ? null
            : criteria
                .Where(each => each.Share > 0 && Kind != QuestionKind.SeparateClusters)
                .Select(each => each.Criterion)
                .OfType<WholePeriodCriterion>()
                .FirstOrDefault()
                ?.PlainPValue(directions);
        Evidence =
        [
            .. criteria
                .Where(each =>
                    PValue < alpha && each.Share > 0 && each.Criterion.Test(directions).PValue < each.Share * alpha
                )
                .Select(each => each.Criterion.Evidence(directions, each.Share * alpha))
                .OfType<Fact>(),
        ];
        DiffersOtherWay =
            sides.Options.Direction is { } counted && Combine([(Direction)(-(int)counted)]).Test.PValue < alpha;
        var checks = criteria
            .SelectMany(each => each.Criterion.Checks)
            .Where(each => directions.Contains(each.Check.Direction))
            .OrderByDescending(each => each.Check.Score)
            .ToList();
        if (sides.Options is { Within: not null } or { Correlated: true } && checks.Count > 0)
            Checks = new(
                checks.ConvertAll(each => each.Check),
                [.. checks.Where(each => each.Student.Tail(-each.Check.Score) >= alpha).Select(each => each.Check)]
            );
    }

    public QuestionKind Kind { get; }

    /// <summary>That of the criterion which decided, with its p-value divided by its share of alpha.</summary>
    public TestStatistic Statistic { get; }

    public double PValue => Statistic.PValue;

    /// <summary>The criterion that gave the p-value.</summary>
    public CriterionName DecidedBy { get; }

    /// <summary>What each criterion that rejects has seen.</summary>
    public List<Fact> Evidence { get; }

    /// <summary>The p-value of the whole period if the rows were independent. Null without blocks, or where means decide.</summary>
    public double? PlainPValue { get; }

    /// <summary>Null without an allowance or correlated terms.</summary>
    public CheckOutcome? Checks { get; }

    /// <summary>Whether the sides differ in the direction that does not count.</summary>
    public bool DiffersOtherWay { get; }

    /// <summary>Each p-value is divided by its share of alpha, and the smallest stands. On a tie the first does.</summary>
    private (TestStatistic Test, CriterionName Name) Combine(Direction[] directions) =>
        (
            from each in criteria
            where each.Share > 0
            let test = each.Criterion.Test(directions)
            let p = Math.Min(1, test.PValue / each.Share)
            orderby p
            select (test with { PValue = p }, each.Criterion.Name)
        ).First();
}
