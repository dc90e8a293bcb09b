using System.Runtime.CompilerServices;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Series;

/// <summary>One block of a side in numbers. It is an hour where the data span days.</summary>
/// <param name="Level">What the scan follows: the mean logarithm, or that of the share of failures.</param>
/// <param name="Squares">The scatter of the rows' levels about it.</param>
/// <param name="Tail">How far the level of its mean lies above its level, with the values capped far above that.</param>
/// <param name="High">The level that its highest twentieth reaches, and at least two of its rows.</param>
/// <param name="Highest">The level of its highest row.</param>
internal readonly record struct Hour(
    long From,
    long To,
    double Size,
    double Level,
    double Squares,
    double Mean,
    double Tail,
    double High,
    double Highest
)
{
    public long Middle => From + (To - From) / 2;

    public double Weight => Size / (Size + Tuning.HalfWeightSize);

    public static double MeanLevel(IEnumerable<Hour> hours) =>
        hours.Sum(hour => hour.Weight * hour.Level) / hours.Sum(hour => hour.Weight);
}

/// <summary>
/// Turns values into levels, on which a factor is a distance and an outlier weighs little. The scale is the inverse
/// hyperbolic sine, which is the logarithm for large values and also takes zeros and negative ones.
/// </summary>
/// <param name="Unit">Values smaller than about this count in proportion.</param>
/// <param name="Sign">-1 turns the levels over, so that the scan finds a fall as it finds a rise.</param>
/// <param name="IsShare">Whether the values are 0 or 1, and an hour's level is that of their share.</param>
internal sealed record Scale(double Unit, int Sign, bool IsShare = false)
{
    /// <summary>Fewer distinct values than this may not show the step in which they were recorded.</summary>
    private const int LeastValuesToShowStep = 8;

    /// <summary>It depends on the baseline alone wherever it can, so that remembered levels stay comparable.</summary>
    public static Scale OfValues(Variable baseline, Variable now, int sign)
    {
        double size = Math.Max(-(double)baseline.Quantile(0.25), (double)baseline.Quantile(0.75));
        double step = (double)
            RoundingError.Step(baseline.Values.Length < LeastValuesToShowStep ? [baseline, now] : [baseline]);

        // Where values have both signs a ratio means nothing, and the scale is linear throughout.
        return new(
            baseline.Quantile(0.01) < 0 && baseline.Values[^1] > 0 ? Math.Max(step, 2 * size)
                : size > 0 && baseline.Values[0] > 0 && step > size / 4 ? Tuning.LogarithmicDownTo * size
                : Math.Max(step, Tuning.LogarithmicDownTo * size),
            sign
        );
    }

    /// <summary>A share counts in proportion up to the usual one, or up to one failure in a usual hour.</summary>
    public static Scale OfFailures(Variable baseline)
    {
        var hours = new Scale(1, 1, IsShare: true).Hours(baseline);
        return new(
            Math.Max(
                Tuning.LeastFailures,
                Math.Max(
                    Vectors.Median(hours.Select(hour => hour.Mean)),
                    1 / (1 + Vectors.Median(hours.Select(hour => hour.Size)))
                )
            ),
            1,
            IsShare: true
        );
    }

    public double LevelOf(double value) =>
        Sign * Math.Sign(value) * Math.Log(Math.Abs(value / Unit) + Math.Sqrt(value / Unit * (value / Unit) + 1));

    public double ValueOf(double level) => Sign * Unit * Math.Sinh(level);

    /// <summary>How far a level may rise within an allowance.</summary>
    public double Room(double level, Allowance allowance) =>
        LevelOf(ValueOf(level) + Sign * allowance.Room(ValueOf(level))) - level;

    [MethodImpl(Jit.Hot)]
    public List<Hour> Hours(Variable variable)
    {
        var (all, least) = (variable.Blocks!, (double)variable.Values[0]);
        double[] above = variable.AboveLeast,
            levels = Array.ConvertAll(above, distance => LevelOf(least + distance));
        var hours = new List<Hour>(all.Blocks.Length);
        foreach (var block in all.Blocks)
        {
            int count = block.Indexes.Length,
                top = Sign > 0 ? count - 1 : 0;
            double highest = levels[block.Indexes[top]],
                high = double.NegativeInfinity,
                wanted = Math.Max(2, block.Size / 20),
                sum = 0,
                squares = 0,
                total = 0;
            for (int j = top; j >= 0 && j < count; j -= Sign)
            {
                double distance = levels[block.Indexes[j]] - highest,
                    times = block.Counts[j];
                (sum, squares, total) = (
                    sum + times * distance,
                    squares + times * distance * distance,
                    total + times * above[block.Indexes[j]]
                );

                high = wanted > 0 && (wanted -= times) <= 0 ? highest + distance : high;
            }

            var (from, to) = all.Held(block);
            double mean = least + total / block.Size,
                level = IsShare ? LevelOf(mean) : highest + sum / block.Size,
                cap = level + Math.Log(Tuning.TailCapFactor);
            for (int j = top; j >= 0 && j < count && levels[block.Indexes[j]] > cap; j -= Sign)
                total -= block.Counts[j] * (least + above[block.Indexes[j]] - ValueOf(cap));
            hours.Add(
                new(
                    from,
                    to,
                    block.Size,
                    level,
                    Math.Max(0, squares - sum * sum / block.Size),
                    mean,
                    LevelOf(least + total / block.Size) - level,
                    high,
                    highest
                )
            );
        }

        return hours;
    }
}
