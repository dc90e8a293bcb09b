using ConvStat.Hypotheses;

namespace ConvStat.Calibration;

/// <summary>Synthetic samples of independent observations.</summary>
internal static class Draws
{
    public static DiscreteSample Sample(string name, int size, Func<double> draw) =>
        new(name, null, [.. Enumerable.Range(0, size).Select(_ => ((decimal)Math.Floor(draw()), 1L))]);

    public static double Count(this Random random, double mean) =>
        MathNet.Numerics.Distributions.Poisson.Sample(random, mean);

    /// <summary>A side over some of the samples.</summary>
    public static SideModel Bound(string side, params DiscreteSample[] samples) =>
        Data.Datasets.GroupSides.Of([([.. samples], [side])]).Bind()[0];
}
