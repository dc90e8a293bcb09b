using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Contributions;

/// <summary>An estimate to first order: for each sample, the mean of a function of its values. Its variance needs no convolution.</summary>
internal sealed class LinearEstimate(RunNoise? noise)
{
    private readonly List<(Addend Sample, double[] Influence)> parts = [];

    public LinearEstimate Add(IReadOnlyList<Addend> samples, double[][] influences, double factor)
    {
        for (int i = 0; i < samples.Count; i++)
        {
            // A variable that is placed on the grid twice still has the one array of probabilities.
            if (!parts.Exists(part => part.Sample.Probabilities == samples[i].Probabilities))
                parts.Add((samples[i], new double[influences[i].Length]));
            Vectors.AddScaled(
                parts.Find(part => part.Sample.Probabilities == samples[i].Probabilities).Influence,
                influences[i],
                factor
            );
        }
        return this;
    }

    /// <summary>The greater of the plain variance and the jackknife's.</summary>
    [MethodImpl(Jit.Hot)]
    public double Variance()
    {
        double plain = 0;
        var leftOut = new double[noise?.Runs.Count ?? 0];
        foreach (var (sample, influence) in parts)
        {
            double mean = Vectors.Dot(sample.Probabilities, influence);
            for (int j = 0; j < influence.Length; j++)
                plain += sample.Probabilities[j] * (influence[j] - mean) * (influence[j] - mean) / sample.Size;
            for (int run = 0; run < leftOut.Length; run++)
            {
                var (sum, size) = (0.0, sample.Size);
                for (var (at, end) = noise!.Runs.BlocksIn(run, sample.Blocks!); at < end; at++)
                {
                    var block = sample.Blocks!.Blocks[at];
                    size -= block.Size;
                    for (int j = 0; j < block.Indexes.Length; j++)
                        sum += block.Counts[j] * (influence[block.Indexes[j]] - mean);
                }
                leftOut[run] -= sum / size;
            }
        }
        return Math.Max(plain, noise?.Variance(leftOut) ?? 0);
    }
}
