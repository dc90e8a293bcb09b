using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;

namespace ConvStat.Criteria;

/// <summary>
/// Is the spread too wide for a Poisson or a binomial? That is the commonest way for counts to depart from them, and
/// Fisher's index of dispersion finds it sooner than a comparison of the whole distributions does.
/// </summary>
internal sealed class DispersionCriterion(SideModel side, double familyVariance) : Criterion
{
    public override CriterionName Name => CriterionName.Dispersion;

    /// <returns>Null for other families, and where bursts or a tree would leave the index without its distribution.</returns>
    public static DispersionCriterion? For(SideEstimates sides) =>
        sides
            is {
                Comparison: { Fitted.Kind: CountFamily.Poisson or CountFamily.Binomial, Noise: null },
                Options: { Unordered: false, Within: null, Correlated: false }
            }
        && sides.Options.Method == MethodCatalog.Regularized
        && sides.Roles.Left is { Tree: null, Variance: > 0 } side
        && side.Variables.All(variable => variable.Size > 1)
            ? new(side, sides.Roles.Right.Variance)
            : null;

    /// <summary>The terms' variances add up, and Satterthwaite's rule gives the degrees of freedom of their sum.</summary>
    public override TestStatistic Test(Direction[] directions)
    {
        var parts = side
            .Variables.Select(variable =>
                (Variance: variable.CentralMoment(2) * variable.Size / (variable.Size - 1), Degrees: variable.Size - 1)
            )
            .ToList();
        double variance = parts.Sum(part => part.Variance),
            degrees = 1 / parts.Sum(part => Math.Pow(part.Variance / variance, 2) / part.Degrees);
        return TestStatistic.ChiSquared(degrees * variance / familyVariance, degrees);
    }

    public override Fact? Evidence(Direction[] directions, double alpha) =>
        new SpreadShift(Math.Sqrt(side.Variance), Math.Sqrt(familyVariance), MeansAgree: false);
}
