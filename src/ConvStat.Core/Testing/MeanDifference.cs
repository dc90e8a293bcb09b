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
        Runs? runs,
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
        if (runs is not null)
            (variance, degrees) = (
                Math.Max(variance, JackknifeVariance(left, right, runs)),
                Math.Min(degrees, runs.Student.Degrees)
            );
        double reach = new StudentT(degrees).Critical(alpha / 2) * Math.Sqrt(variance);
        return (difference - reach, difference + reach);
    }

    private static double JackknifeVariance(LinearModel left, LinearModel right, Runs runs)
    {
        double[] moves = [.. Moves(left).Zip(Moves(right), (a, b) => a - b)];
        double mean = moves.Average();
        return moves.Sum(move => (move - mean) * (move - mean)) * (runs.Count - 1) / runs.Count;

        double[] Moves(LinearModel side)
        {
            var moved = new double[runs.Count];
            foreach (var variable in side.Variables.Where(variable => variable.Size > 0))
            {
                double whole = variable.MeanAboveLeast;
                for (int run = 0; run < moved.Length; run++)
                {
                    var (sum, count) = BlockUse.TotalsIn(variable, runs, run);
                    moved[run] += (whole * count - sum) / (variable.Size - count);
                }
            }
            return moved;
        }
    }
}
