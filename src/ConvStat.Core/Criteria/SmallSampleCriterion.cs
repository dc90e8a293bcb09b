using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;

namespace ConvStat.Criteria;

/// <summary>
/// The means of small samples, which show a shift long before they show the shape of a distribution. Their variance is
/// always guarded, since this criterion is one among several and must not add false alarms.
/// </summary>
internal sealed class SmallSampleCriterion(SideEstimates sides) : Criterion
{
    public override CriterionName Name => CriterionName.Mean;

    /// <summary>
    /// With an allowance, two variables that are positive are compared by their logarithms. A doubling also doubles the
    /// spread, which would otherwise hide it.
    /// </summary>
    private bool UsesLogarithms =>
        sides.Options.Within is { } within
        && sides.Comparison is { Left.Side.IsOneVariable: true, Right.Side: { IsOneVariable: true, IsKnown: false } }
        && sides.Roles is { Left: { Constant: 0, Least: > 0 }, Right.Constant: 0 } roles
        && roles.Right.Least > within.Room(roles.Right.Least);

    public override TestStatistic Test(Direction[] directions) =>
        directions.Select(direction => Test((int)direction, directions.Length)).OrderBy(test => test.PValue).First();

    public override Fact? Evidence(Direction[] directions, double alpha) =>
        UsesLogarithms
            ? new TypicalShift(
                null,
                Math.Exp(Logarithms(sides.Roles.Subject, 0).Mean),
                Math.Exp(Logarithms(sides.Roles.Reference, 0).Mean)
            )
            : null;

    private TestStatistic Test(int sign, int tries)
    {
        var (roles, step) = (sides.Roles, sides.Step);
        double excess = sign * sides.MeanExcess - sides.Allowance.Room(roles.Reference.Mean);
        if (UsesLogarithms)
        {
            step /= Math.Max(roles.Left.Mean, roles.Right.Mean);
            roles = new(Logarithms(roles.Left, 0), Logarithms(roles.Right, sign));
            excess = sign * MeanDifference.Of(roles.Left, roles.Right);
        }

        var mean = MeanDifference
            .Estimate(roles.Left, roles.Right, sides.Comparison.Noise)
            .Guarded(roles, sides.Comparison.Sizes, step);
        return TestStatistic.OfScore(excess / Math.Sqrt(mean.Variance!.Value), new(mean.Degrees), tries);
    }

    /// <param name="sign">Moves each value up or down by its allowance first.</param>
    private SideModel Logarithms(SideModel side, int sign) =>
        SideModel.Of([
            side.Variables[0].Mapped(value => (decimal)Math.Log((double)(value + sign * sides.Allowance.Room(value)))),
        ]);
}
