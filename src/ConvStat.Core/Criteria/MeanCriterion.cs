using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Criteria;

/// <summary>
/// Do the means differ, beyond any allowance? It serves small samples and few clusters, which show a shift long before
/// they show the shape of a distribution.
/// </summary>
internal sealed class MeanCriterion : ICriterion
{
    /// <summary>Few values settle no percentile, and few clusters no distribution, so those leave nearly all of alpha.</summary>
    private const double ShareWithAllowance = 0.9,
        ShareWithClusters = 0.7;

    private readonly SideEstimates sides;

    private MeanCriterion(SideEstimates sides) => this.sides = sides;

    public CriterionName Name => CriterionName.Mean;

    /// <summary>
    /// With an allowance, two variables that are positive are compared by their logarithms. A doubling also doubles the
    /// spread, which would otherwise hide it.
    /// </summary>
    private bool UsesLogarithms =>
        sides.Options.Within is { } within
        && sides.Comparison is { Left.Side.IsOneVariable: true, Right.Side: { IsOneVariable: true, IsKnown: false } }
        && sides.Roles is { Left: { Constant: 0, Least: > 0 }, Right.Constant: 0 } roles
        && roles.Right.Least > within.Room(roles.Right.Least);

    /// <returns>Null where the samples are large, or the question is not one that a mean answers.</returns>
    public static (ICriterion Criterion, double Share)? For(SideEstimates sides)
    {
        var (comparison, options) = (sides.Comparison, sides.Options);
        if (
            options.Method != MethodCatalog.Regularized
            || options.Unordered
            || options.Correlated
            || comparison.Fitted is not null
            || comparison.Grid is { OpenEnd: not null, IsInfinite: false }
            || sides.Mean.Variance is null
        )
            return null;
        int? clusters = comparison.Noise?.Runs is { Kind: BlockKind.Cluster } runs ? runs.NarrowestSpan.Count : null;
        double share = MeanTest.Share(
            Math.Min(comparison.Sizes.Smallest, clusters ?? int.MaxValue),
            options.Within is not null ? ShareWithAllowance
                : clusters is not null ? ShareWithClusters
                : MeanTest.UsualShare
        );
        return share > 0 ? (new MeanCriterion(sides), share) : null;
    }

    public double PValue(Direction[] directions) =>
        Math.Min(1, directions.Length * directions.Min(direction => Tail((int)direction)));

    public Fact? Evidence(Direction[] directions, double alpha) =>
        UsesLogarithms
            ? new TypicalShift(
                null,
                Math.Exp(Logarithms(sides.Roles.Subject, 0).Mean),
                Math.Exp(Logarithms(sides.Roles.Reference, 0).Mean)
            )
            : null;

    private double Tail(int sign)
    {
        var (roles, step) = (sides.Roles, (double)sides.Comparison.Grid.Step);
        if (!UsesLogarithms)
            return Tail(roles, sides.Mean, sign * sides.MeanExcess - sides.Allowance.Room(roles.Reference.Mean), step);
        var logs = new Roles(Logarithms(roles.Left, 0), Logarithms(roles.Right, sign));
        var mean = MeanDifference.Estimate(logs.Left, logs.Right, sides.Comparison.Noise);
        return Tail(logs, mean, sign * mean.Value, step / Math.Max(roles.Left.Mean, roles.Right.Mean));
    }

    private double Tail(Roles roles, MeanDifference mean, double excess, double step) =>
        new StudentT(mean.Degrees).Tail(
            excess
                / MeanTest.StandardError(
                    mean.Variance!.Value,
                    (roles.Left.Variance, roles.Right.Variance),
                    sides.Comparison.Sizes,
                    step
                )
        );

    /// <param name="sign">Moves each value up or down by its allowance first.</param>
    private SideModel Logarithms(SideModel side, int sign) =>
        SideModel.Of([
            side.Variables[0].Mapped(value => (decimal)Math.Log((double)(value + sign * sides.Allowance.Room(value)))),
        ]);
}
