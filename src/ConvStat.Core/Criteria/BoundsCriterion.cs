using ConvStat.Findings;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Criteria;

/// <summary>Do the sides differ wherever their values lie within their buckets?</summary>
internal sealed class BoundsCriterion(SideEstimates sides, RangeEstimates ranges) : Criterion
{
    private static readonly Direction[] Both = [Direction.Higher, Direction.Lower];

    public override CriterionName Name => CriterionName.Bounds;

    public override IEnumerable<(AllowanceCheck, StudentT)> Checks =>
        Both.SelectMany(direction => Of(ranges.Most(direction)).Checks.Where(each => each.Check.Direction == direction))
            .Select(each =>
                sides.Options.OnlyMeans && ranges.IsOpen
                    ? (each.Check with { Variance = double.PositiveInfinity }, each.Student)
                    : each
            );

    public override TestStatistic Test(Direction[] directions) => Best(directions, Test).Test;

    public override Fact? Evidence(Direction[] directions, double alpha)
    {
        var direction = Best(directions, Test).Direction;
        var least = ranges.Least(direction);
        int sign = least.GapSign([direction]);
        return new WhereverInBuckets(
            direction,
            Of(least).Evidence([direction], alpha)
                ?? least.Shares(
                    least.Gap.Thresholds.OrderByDescending(at => at.Counted(sign) / at.Error).First().Point,
                    above: true
                )
        );
    }

    /// <summary>A bucket without an upper edge could hold any mean.</summary>
    private TestStatistic Test(Direction direction) =>
        sides.Options.OnlyMeans && ranges.IsOpen
            ? TestStatistic.NothingToTest
            : Of(ranges.Least(direction)).Test([direction]);

    private static Criterion Of(SideEstimates placed) =>
        placed.Options.OnlyMeans ? new MeanCriterion(placed)
        : placed.Checks is { } checks ? new AllowanceCriterion(placed, checks)
        : new ToleranceCriterion(placed, placed.Options.Tolerance ?? 0);
}
