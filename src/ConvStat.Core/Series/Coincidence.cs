using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Series;

/// <summary>
/// Could a stretch be a chance run of values that the rest of its history also has? Where results have spikes or two
/// speeds, three slow ones in a row are many standard deviations out, and yet nothing new.
/// </summary>
internal static class Coincidence
{
    /// <summary>Values count only up to this many standard deviations beyond the usual level, or beyond half of the change.</summary>
    private const double Reach = 1.5;

    /// <summary>Runs are too few for chance where it would give this many times as many.</summary>
    private const double FewerRuns = 3;

    /// <summary>How unlikely it is to draw the shorter part's mean from the longer part's values, as a normal score.</summary>
    /// <returns>Infinity where the longer part never comes near it.</returns>
    [MethodImpl(Jit.Hot)]
    public static double Score(double[] one, double[] other, double noise)
    {
        var (few, many) = one.Length <= other.Length ? (one, other) : (other, one);
        double usual = Vectors.Median(many),
            level = few.Average(),
            sign = level > many.Average() ? 1 : -1,
            halfChange = (level - usual) / 2,
            top = Math.Abs(halfChange) + Reach * noise;
        double[] draws = WithoutRuns(Array.ConvertAll(many, Counted), Counted(usual + halfChange)),
            own = [.. few.Select(Counted).OrderByDescending(value => value)];

        // One value that is new proves nothing about its neighbours, so the highest counts as the next one.
        own[0] = own[Math.Min(1, own.Length - 1)];
        double mean = own.Average(),
            greatest = draws.Max();
        if (mean <= draws.Average())
            return 0;
        if (mean > greatest + 1e-9)
            return double.PositiveInfinity;

        // Chernoff's bound holds at every tilt, and is tightest where the tilted draws have the same mean.
        double low = 0,
            high = 200,
            rate = 0;
        for (int step = 0; step < 16; step++)
        {
            double tilt = (low + high) / 2,
                weights = 0,
                sum = 0;
            foreach (double draw in draws)
            {
                double weight = Math.Exp(tilt * (draw - mean));
                (weights, sum) = (weights + weight, sum + weight * (draw - mean));
            }
            rate = Math.Max(rate, -Math.Log(weights / draws.Length));
            (low, high) = sum < 0 ? (tilt, high) : (low, tilt);
        }
        return Math.Sqrt(2 * rate * few.Length * many.Length / (few.Length + many.Length));

        double Counted(double value) =>
            Math.Max(-Reach * noise, Math.Min(top, sign * (value - usual))) / (top + Reach * noise);
    }

    /// <summary>Where high values come in far fewer runs than chance would give, those are other changes, and each counts once.</summary>
    private static double[] WithoutRuns(double[] values, double limit)
    {
        double[] kept = [.. values.Where((value, i) => i == 0 || value < limit || values[i - 1] < limit)];
        double high = values.Count(value => value >= limit),
            runs = kept.Count(value => value >= limit);
        return FewerRuns * runs < high * (1 - high / values.Length) ? kept : values;
    }
}
