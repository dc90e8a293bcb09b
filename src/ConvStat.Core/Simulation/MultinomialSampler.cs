using System.Runtime.CompilerServices;
using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Simulation;

/// <summary>Draws a sample's counts with one binomial for each value, so the cost does not grow with its size.</summary>
internal sealed class MultinomialSampler
{
    private readonly long size;

    // Each value's probability, given that an observation is none of the earlier values.
    private readonly double[] shares;
    private readonly AliasTables?[] tables;

    /// <param name="budget">The most table entries to build. Draws that the tables do not cover are computed.</param>
    public MultinomialSampler(Addend truth, double budget)
    {
        size = truth.Size;
        double[] p = truth.Probabilities,
            later = new double[p.Length + 1];
        for (int j = p.Length - 1; j >= 0; j--)
            later[j] = later[j + 1] + p[j];
        shares = [.. p.Take(p.Length - 1).Select((mass, j) => mass / later[j])];
        tables = new AliasTables?[shares.Length];
        for (int j = 0; j < shares.Length; j++)
        {
            double left = later[j] / later[0],
                reach = 4 * Math.Sqrt(size * left * (1 - left));
            long least = (long)Math.Max(0, Math.Floor(size * left - reach)),
                most = (long)Math.Min(size, Math.Ceiling(size * left + reach));
            double cost = (most - least + 1) * AliasTables.Width(most, shares[j]);
            if (cost > budget || shares[j] >= 1)
                continue;
            budget -= cost;
            tables[j] = new(least, (int)(most - least + 1), shares[j]);
        }
    }

    /// <summary>Fills one source of a <see cref="Batch"/>.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Draw(ref RandomStream stream, double[] counts)
    {
        // The replicates take turns, so that their table look-ups overlap in the processor.
        Span<long> remaining = stackalloc long[Batch.Size];
        remaining.Fill(size);
        for (int j = 0; j < shares.Length; j++)
        {
            var table = tables[j];
            var row = counts.AsSpan(j * Batch.Size, Batch.Size);
            for (int r = 0; r < Batch.Size; r++)
            {
                long trials = remaining[r];
                long count =
                    table is not null && table.Covers(trials)
                        ? table.Draw(trials, stream.NextBits())
                        : Variates.Binomial(ref stream, trials, shares[j]);
                remaining[r] = trials - count;
                row[r] = count;
            }
        }
        for (int r = 0; r < Batch.Size; r++)
            counts[shares.Length * Batch.Size + r] = remaining[r];
    }
}
