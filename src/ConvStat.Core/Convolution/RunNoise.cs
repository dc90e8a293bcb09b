using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Convolution;

/// <summary>
/// Reads the noise of an estimate from how it moves as each run is left out. Only slow drifts move a whole period's
/// average: fast ones cancel, and so does the daily cycle within a week. So many runs in order count only through their
/// slowest cosine waves.
/// </summary>
internal sealed class RunNoise
{
    private const int Waves = 12;

    private static readonly double[]?[][] WavesByRuns =
    [
        .. Enumerable.Range(0, BlockWidths.MostClusters).Select(_ => new double[]?[Waves]),
    ];

    public RunNoise(Runs runs)
    {
        (Runs, UsesWaves) = (runs, runs.Kind != BlockKind.Cluster && runs.Count > Waves + 1);
        Student = new(Math.Min(runs.NarrowestSpan.Count, UsesWaves ? Waves : int.MaxValue) - 1);
    }

    public Runs Runs { get; }

    public bool UsesWaves { get; }

    /// <summary>The number of independent parts of the noise: the waves, or the runs themselves.</summary>
    public int Parts => UsesWaves ? Waves : Runs.Count;

    /// <summary>The distribution that stands in for the normal, since few runs give only a rough variance.</summary>
    public StudentT Student { get; }

    /// <summary>The factor of each run's estimate in one part. They add up to 0.</summary>
    public double[] Weights(int part)
    {
        int count = Runs.Count;
        double scale = Math.Sqrt((count - 1.0) / count);
        return UsesWaves
            ? WavesByRuns[count][part] ??= Each(run =>
                Math.Sqrt(2.0 / (Waves - 1)) * Math.Cos(Math.PI * (part + 1) * (run + 0.5) / count)
            )
            : Each(run => (run == part ? 1 : 0) - 1.0 / count);

        double[] Each(Func<int, double> weight) => [.. Enumerable.Range(0, count).Select(run => scale * weight(run))];
    }

    /// <summary>The rows of Z, such that Z' Z is the covariance of some estimates.</summary>
    /// <param name="leftOut">The estimates without each run, less any constant.</param>
    public double[][] Rows(double[][] leftOut)
    {
        var rows = new double[Parts][];
        for (int part = 0; part < rows.Length; part++)
        {
            (rows[part], double[] weights) = (new double[leftOut[0].Length], Weights(part));
            for (int run = 0; run < weights.Length; run++)
                Vectors.AddScaled(rows[part], leftOut[run], weights[run]);
        }
        return rows;
    }

    /// <param name="leftOut">One estimate without each run, less any constant.</param>
    public double Variance(double[] leftOut) =>
        Enumerable.Range(0, Parts).Sum(part => Math.Pow(Vectors.Dot(Weights(part), leftOut), 2));
}
