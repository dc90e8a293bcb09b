using ConvStat.Findings;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Criteria;

/// <summary>Do the means differ, beyond any allowance? Its statistic belongs to the interval that the result shows.</summary>
internal sealed class MeanCriterion(SideEstimates sides) : Criterion
{
    public override CriterionName Name => CriterionName.Mean;

    public override IEnumerable<(AllowanceCheck, StudentT)> Checks =>
        [(Check(Direction.Higher), Student), (Check(Direction.Lower), Student)];

    private StudentT Student => new(Math.Max(1, sides.Mean.Degrees));

    /// <summary>As in any t test, the method Mean gives its statistic the sign of the left side's mean less the right side's.</summary>
    public override TestStatistic Test(Direction[] directions)
    {
        var best = Best(directions);
        var test = TestStatistic.OfScore(best.Score, Student, directions.Length);
        return sides.Mean.Variance is null ? TestStatistic.NothingToTest
            : sides.Options.Method != MethodCatalog.Mean ? test
            : test with { Value = sides.Roles.Sign * (int)best.Direction * best.Score };
    }

    public override Fact? Evidence(Direction[] directions, double alpha) =>
        sides.Options.Within is null ? sides.MeanShift : new BeyondAllowance(Best(directions));

    private AllowanceCheck Best(Direction[] directions) =>
        directions.Select(Check).OrderByDescending(check => check.Score).First();

    private AllowanceCheck Check(Direction direction)
    {
        double reference = (sides.Ranges?.Means ?? sides.Roles).Reference.Mean,
            room = sides.Allowance.Room(reference);
        return new(
            new(0, 1),
            direction,
            (int)direction * sides.MeanExcess - room,
            sides.Mean.Variance ?? double.PositiveInfinity,
            Floor: 1e-300
        )
        {
            Values = (reference + sides.MeanExcess, reference, room),
        };
    }
}
