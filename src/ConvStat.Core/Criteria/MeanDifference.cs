using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Criteria;

/// <summary>The left side's mean less the right side's.</summary>
/// <param name="Variance">Null where a sample has one observation.</param>
internal sealed record MeanDifference(double Value, double? Variance, double Degrees)
{
    public static double Of(SideModel left, SideModel right) => left.MeanAbove(right);

    /// <summary>Welch's variance, for any number of samples. With blocks, the jackknife's counts if it is larger.</summary>
    /// <param name="given">The difference, if it is not that of the sides as they are.</param>
    public static MeanDifference Estimate(SideModel left, SideModel right, RunNoise? noise, double? given = null)
    {
        double difference = given ?? Of(left, right);
        (left, right) = (left.Influences, right.Influences);
        var sampled = left.Variables.Concat(right.Variables).Where(variable => variable.Size > 0).ToList();
        if (sampled.Exists(variable => variable.Size == 1))
            return new(difference, null, 0);
        var welch = Welch(
            difference,
            sampled.ConvertAll(variable => (variable.CentralMoment(2) / (variable.Size - 1), variable.Size - 1.0))
        );
        return noise is null || welch.Variance == 0
            ? welch
            : new(
                difference,
                Math.Max(welch.Variance!.Value, noise.Variance(LeftOut(left, right, noise.Runs))),
                Math.Min(welch.Degrees, noise.Student.Degrees)
            );
    }

    /// <summary>A difference of independent estimates, with Satterthwaite's degrees of freedom.</summary>
    public static MeanDifference Welch(double difference, List<(double Variance, double Degrees)> parts) =>
        parts.Sum(part => part.Variance) is > 0 and var variance
            ? new(difference, variance, 1 / parts.Sum(part => Math.Pow(part.Variance / variance, 2) / part.Degrees))
            : new(difference, 0, parts.Sum(part => part.Degrees));

    /// <inheritdoc cref="MeanTest.GuardedVariance"/>
    public MeanDifference Guarded(Roles roles, SizePair sizes, double step)
    {
        return Variance is { } welch
            ? this with
            {
                Variance = MeanTest.GuardedVariance(welch, Spread(roles.Left), Spread(roles.Right), sizes, step),
            }
            : this;

        static SideSpread Spread(SideModel side) =>
            new(
                side.Variance,
                side.Influences.Variables.Where(each => each.Size > 0).Sum(each => each.CentralMoment(2) / each.Size)
            );
    }

    public (double Lower, double Upper)? Interval(double alpha)
    {
        if (Variance is not { } variance)
            return null;
        double reach = variance == 0 ? 0 : new StudentT(Degrees).Critical(alpha / 2) * Math.Sqrt(variance);
        return (Value - reach, Value + reach);
    }

    /// <summary>How the difference moves as each run is left out.</summary>
    private static double[] LeftOut(SideModel left, SideModel right, Runs runs)
    {
        var moves = new double[runs.Count];
        foreach (var (side, sign) in new[] { (left, 1), (right, -1) })
        {
            foreach (var variable in side.Variables.Where(variable => variable.Size > 0))
            {
                for (int run = 0; run < moves.Length; run++)
                {
                    var (count, sum, _) = variable.In(runs, run);
                    moves[run] -= sign * sum / (variable.Size - count);
                }
            }
        }
        return moves;
    }
}
