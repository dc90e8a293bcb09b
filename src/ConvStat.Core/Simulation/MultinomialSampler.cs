using System.Diagnostics;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation;

/// <summary>
/// Draws a sample's counts with one binomial for each value, so the cost does not grow with its size. Which way each
/// count is drawn, and in what order, is part of what a seed means.
/// </summary>
internal sealed unsafe class MultinomialSampler
{
    /// <summary>The most chances of a count of 0 that are kept for one value.</summary>
    private const int MostKept = 256;

    private readonly long size;
    private readonly Step[] steps;

    // For each value, the random numbers that a replicate with no observations left uses from there on.
    private readonly int[] idleDraws;

    /// <param name="budget">The most table entries to build. Draws that the tables do not cover are computed.</param>
    public MultinomialSampler(Addend truth, double budget)
    {
        size = truth.Size;
        double[] p = truth.Probabilities,
            later = new double[p.Length + 1];
        for (int j = p.Length - 1; j >= 0; j--)
            later[j] = later[j + 1] + p[j];
        steps = new Step[p.Length - 1];
        double keptBudget = budget;
        for (int j = 0; j < steps.Length; j++)
        {
            double share = p[j] / later[j],
                left = later[j] / later[0],
                reach = 4 * Math.Sqrt(size * left * (1 - left));
            long least = (long)Math.Max(0, Math.Floor(size * left - reach)),
                most = (long)Math.Min(size, Math.Ceiling(size * left + reach));
            double cost = (most - least + 1) * AliasTables.Width(most, share),
                logMiss = share < 1 ? Variates.LogOnePlus(-share) : 0;
            if (cost <= budget && share < 1)
            {
                budget -= cost;
                steps[j] = new(share, new(least, (int)(most - least + 1), share), logMiss, 0, []);
                continue;
            }
            int kept = (int)Math.Min(Math.Min(most - least + 1, MostKept), keptBudget);
            keptBudget -= kept;
            long first = (least + most + 1 - kept) / 2;
            steps[j] = new(
                share,
                null,
                logMiss,
                first,
                [.. Enumerable.Range(0, kept).Select(i => Math.Exp((first + i) * logMiss))]
            );
        }
        idleDraws = new int[p.Length];
        for (int j = steps.Length - 1; j >= 0; j--)
            idleDraws[j] = idleDraws[j + 1] + (steps[j].Table?.Covers(0) == true ? 1 : 0);
    }

    /// <summary>Fills one variable of a <see cref="Batch"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomStream stream, double[] counts)
    {
        Debug.Assert(counts.Length >= (steps.Length + 1) * Batch.Size);
        // The replicates take turns, so that their table look-ups overlap in the processor.
        long* remaining = stackalloc long[Batch.Size];
        for (int r = 0; r < Batch.Size; r++)
            remaining[r] = size;
        fixed (double* first = counts)
        {
            double* row = first;
            for (int j = 0; j < steps.Length; j++)
            {
                if (
                    (
                        remaining[0]
                        | remaining[1]
                        | remaining[2]
                        | remaining[3]
                        | remaining[4]
                        | remaining[5]
                        | remaining[6]
                        | remaining[7]
                    ) == 0
                )
                {
                    stream.Skip(Batch.Size * idleDraws[j]);
                    counts.AsSpan(j * Batch.Size).Clear();
                    return;
                }
                var step = steps[j];
                if (step.Table is not null)
                    step.Table.Draw(ref stream, remaining, row, step.Share);
                else
                    Compute(ref stream, step, remaining, row);
                row += Batch.Size;
            }
            for (int r = 0; r < Batch.Size; r++)
                row[r] = remaining[r];
        }
    }

    /// <summary>Gives what <see cref="Variates.Binomial"/> would, with the inversions of all replicates side by side.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Compute(ref RandomStream stream, Step step, long* remaining, double* row)
    {
        double* trials = stackalloc double[3 * Batch.Size],
            masses = trials + Batch.Size,
            rests = masses + Batch.Size;
        double share = step.Share;
        bool inverts = share is > 0 and <= 0.5,
            any = false;
        for (int r = 0; r < Batch.Size; r++)
        {
            long n = remaining[r];
            row[r] = 0;
            if (n == 0)
                continue;
            if (!inverts || n * share >= Variates.MostMeanByInversion)
            {
                remaining[r] -= (long)(row[r] = Variates.Binomial(ref stream, n, share));
                continue;
            }
            trials[r] = n;
            masses[r] =
                (ulong)(n - step.FirstKept) < (ulong)step.Misses.Length
                    ? step.Misses[n - step.FirstKept]
                    : Math.Exp(n * step.LogMiss);
            any |= (rests[r] = stream.NextUniform()) > masses[r];
        }
        if (!any)
            return;

        double odds = share / (1 - share);
        for (int r = 0; r < Batch.Size; r += Lanes.Count)
        {
            Lanes n = Read(trials + r),
                mass = Read(masses + r),
                rest = Read(rests + r),
                count = Lanes.Zero,
                open = Above(rest, mass);
            for (double k = 0; Bits(open) != 0; k++)
            {
                count += All(1) & open;
                rest -= mass;
                mass *= All(odds) * (n - All(k)) / All(k + 1);
                open &= Above(rest, mass) & Above(n, k + 1) & Above(mass, Variates.LeastInvertedMass);
            }
            Unsafe.WriteUnaligned(trials + r, count);
        }
        for (int r = 0; r < Batch.Size; r++)
        {
            row[r] += trials[r];
            remaining[r] -= (long)trials[r];
        }
    }

    /// <summary>The draw of one value's count.</summary>
    /// <param name="Share">The value's probability, given that an observation is none of the earlier values.</param>
    /// <param name="Misses">The chance of a count of 0, for each number of trials from <paramref name="FirstKept"/> on.</param>
    private sealed record Step(double Share, AliasTables? Table, double LogMiss, long FirstKept, double[] Misses);
}
