using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Series;

namespace ConvStat.Patterns;

/// <summary>
/// Notices a total and its stages that were sampled at different times, as probes at even times and requests that follow
/// the traffic are. They then met different loads, and need not add up.
/// </summary>
internal static class SamplingTimes
{
    public const string Warning =
        "The variables were sampled at different times, so they met different loads, which can fake a difference or hide one. Sample them at the same times, or keep only the hours that all of them cover.";

    /// <summary>The share of a variable's observations that must lie in other blocks than the total's do.</summary>
    private const double LeastDistance = 0.08;

    /// <summary>The times of every host of a fleet are compared, so only a very small p-value counts.</summary>
    private const double MostPValue = 1e-5;

    /// <returns>Null where the times agree, or are not known.</returns>
    public static DifferentTimes? Compare(Roles roles, Runs? runs, double alpha)
    {
        if (
            !roles.HasStages
            || runs?.Kind != BlockKind.Time
            || !roles.Reference.Variables.Any(stage =>
                Differ(stage, roles.Subject.Variables[0], Stretch.SharedRuns(roles, runs))
            )
        )
            return null;
        var blocks = Stretch.SharedBlocks(roles, Stretch.SharedRuns(roles, runs), out _);
        if (blocks.Count < Runs.LeastSpan)
            return new(AtSameTimes: null);
        var mean = Stretch.Joined(blocks);
        double variance = Math.Max(
            mean.Variance,
            Stretch.Scatter(blocks, mean.Excess) / (blocks.Count - 1) / mean.Weight
        );
        return new((mean.Excess, new StudentT(blocks.Count - 1).Critical(alpha / 2) * Math.Sqrt(variance)));
    }

    /// <returns>Null where the times agree, or most of the difference remains at the same times.</returns>
    public static Finding? Describe(SideEstimates sides, DifferentTimes? times) =>
        times is null
        || (
            times.AtSameTimes is var (excess, reach)
            && Math.Abs(excess) > Thresholds.Margin * reach
            && excess * sides.MeanExcess > 0
            && Math.Abs(excess) > Math.Abs(sides.MeanExcess) / 2
        )
            ? null
            : Finding.Of(FindingKind.SamplingTimes, sides.MeanShift, times);

    private static bool Differ(Variable a, Variable b, Runs blocks)
    {
        double distance = 0,
            byChance = 0,
            chiSquare = 0,
            v = 1.0 / a.Size + 1.0 / b.Size;
        for (int run = 0; run < blocks.Count; run++)
        {
            double x = blocks.SizeIn(run, a.Blocks!),
                y = blocks.SizeIn(run, b.Blocks!);
            double difference = x / a.Size - y / b.Size,
                variance = v * (x + y) / ((double)a.Size + b.Size);
            distance += Math.Abs(difference) / 2;
            byChance += Math.Sqrt(variance / (2 * Math.PI));
            chiSquare += variance > 0 ? difference * difference / variance : 0;
        }
        return distance * distance - byChance * byChance >= LeastDistance * LeastDistance
            && ChiSquare.Tail(chiSquare, blocks.Count - 1) < MostPValue;
    }
}
