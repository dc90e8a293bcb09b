using ConvStat.Numerics;

namespace ConvStat.Criteria.Baselines;

/// <summary>The run of consecutive days that stands highest above a baseline, with a p-value that allows for the search.</summary>
/// <param name="End">The day after its last.</param>
/// <param name="Noise">The variance of an ordinary day's level.</param>
internal readonly record struct RunScan(double PValue, int First, int End, double Noise, double Degrees)
{
    /// <summary>The steadying guess at the noise weighs as much as this many days.</summary>
    private const int PriorDays = 7;

    /// <summary>With fewer degrees of freedom, the noise would be little but that guess.</summary>
    private const int LeastDegrees = 3;

    public static RunScan Nothing => new(1, 0, 0, 0, 0);

    /// <param name="days">Each day's level, less the allowance.</param>
    /// <param name="variances">Each day's variance for independent rows, below which its noise cannot be.</param>
    /// <param name="prior">A guess at the noise.</param>
    /// <param name="baseline">The baseline's days. None where each day is already a difference from one of them.</param>
    public static RunScan Of(double[] days, double[] variances, double prior, double[] baseline)
    {
        double usual = baseline.Length == 0 ? 0 : baseline.Average(),
            baselineSquares = baseline.Sum(day => (day - usual) * (day - usual));
        double[] sums = [0, .. Vectors.RunningSums(Array.ConvertAll(days, day => day - usual))],
            own = [0, .. Vectors.RunningSums(variances)];
        double allSquares = days.Sum(day => (day - usual) * (day - usual));
        int count = days.Length,
            runs = count * (count + 1) / 2;

        // The whole period, the other runs that reach its end, and those that are over each have their own multiplier.
        var best = new (double Score, RunScan Run)?[3];
        for (int first = 0; first < count; first++)
        {
            for (int end = first + 1; end <= count; end++)
            {
                int inside = end - first,
                    outside = count - inside,
                    degrees = inside - 1 + Math.Max(0, outside - 1) + Math.Max(0, baseline.Length - 1);
                if (degrees < LeastDegrees)
                    continue;
                double sum = sums[end] - sums[first],
                    squares = allSquares - sum * sum / inside - Math.Pow(sums[count] - sum, 2) / Math.Max(1, outside);
                double noise = (Math.Max(0, squares) + baselineSquares + PriorDays * prior) / (degrees + PriorDays);
                double variance =
                    Math.Max(noise, (own[end] - own[first]) / inside) / inside
                    + (baseline.Length == 0 ? 0 : noise / baseline.Length);
                double score = sum / inside / Math.Sqrt(variance + 1e-24);
                int kind =
                    outside == 0 ? 0
                    : end == count ? 1
                    : 2;
                if (!(best[kind]?.Score >= score))
                    best[kind] = (score, new(1, first, end, noise, degrees + PriorDays));
            }
        }

        // A fault that is still running matters most, so the runs that reach the end share half of alpha.
        var found = Nothing;
        foreach (var (score, run) in best.OfType<(double, RunScan)>())
        {
            int searched = count == 1 ? 1 : 2 * (run.End == count ? count : runs - count);
            double p = Math.Min(1, searched * new StudentT(run.Degrees).Tail(score));
            found = p < found.PValue || found.End == 0 ? run with { PValue = p } : found;
        }

        return found;
    }
}
