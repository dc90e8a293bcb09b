using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Testing;

/// <summary>The left side's mean less the right side's, and its interval.</summary>
internal static class MeanDifference
{
    public static double Of(LinearModel left, LinearModel right) =>
        (double)(left.Least - right.Least) + (left.MeanAboveLeast - right.MeanAboveLeast);

    /// <summary>Welch's interval, for any number of samples. With blocks, the jackknife's variance counts if it is larger.</summary>
    /// <returns>Null where a sample has one observation.</returns>
    public static (double Lower, double Upper)? Interval(
        double difference,
        LinearModel left,
        LinearModel right,
        RunNoise? noise,
        double alpha
    )
    {
        var sampled = left.Variables.Concat(right.Variables).Where(variable => variable.Size > 0).ToList();
        if (sampled.Exists(variable => variable.Size == 1))
            return null;
        var parts = sampled.ConvertAll(variable =>
            (Variance: variable.CentralMoment(2) / (variable.Size - 1), Degrees: variable.Size - 1)
        );
        double variance = parts.Sum(part => part.Variance);
        if (variance == 0)
            return (difference, difference);
        double degrees = 1 / parts.Sum(part => Math.Pow(part.Variance / variance, 2) / part.Degrees);
        if (noise is not null)
            (variance, degrees) = (
                Math.Max(variance, noise.Variance(LeftOut(left, right, noise.Runs))),
                Math.Min(degrees, noise.Student.Degrees)
            );
        double reach = new StudentT(degrees).Critical(alpha / 2) * Math.Sqrt(variance);
        return (difference - reach, difference + reach);
    }

    /// <summary>How the difference moves as each run is left out.</summary>
    private static double[] LeftOut(LinearModel left, LinearModel right, Runs runs)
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
