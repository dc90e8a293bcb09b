using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Simulation;

/// <summary>
/// Walker's alias tables for a binomial at each likely number of trials, so that a draw is one random number and one
/// look-up. Each probability is held to about 1e-9, and the mass beyond the tables is below 1e-11.
/// </summary>
internal sealed unsafe class AliasTables
{
    private readonly long leastTrials;
    private readonly Table[] tables;

    // The chance of keeping a slot in the low half of an entry, and the slot to take otherwise in the high half.
    private readonly ulong[] entries;

    public AliasTables(long leastTrials, int count, double p)
    {
        this.leastTrials = leastTrials;
        tables = new Table[count];
        int widest = (int)Width(leastTrials + count - 1, p),
            start = 0;
        entries = new ulong[count * widest];
        var masses = new double[widest];
        var pending = new int[widest];
        for (int i = 0; i < count; i++)
        {
            long trials = leastTrials + i,
                mode = Math.Min(trials, (long)((trials + 1) * p));
            int width = (int)Width(trials, p);
            long lowest = Math.Max(0, Math.Min(mode - width / 2, trials + 1 - width));
            tables[i] = new(start, width, lowest);
            FillMasses(masses.AsSpan(0, width), trials, p, lowest, (int)(mode - lowest));
            Pair(masses.AsSpan(0, width), pending, entries.AsSpan(start, width));
            start += width;
        }
    }

    /// <summary>The number of entries in one table.</summary>
    public static double Width(long trials, double p) =>
        Math.Min(trials + 1, 2 * Math.Ceiling(7 * Math.Sqrt(trials * p * (1 - p)) + 9) + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(long trials) => (ulong)(trials - leastTrials) < (ulong)tables.Length;

    /// <summary>Draws a count for each replicate of a batch, and takes it from that replicate's remaining trials.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomStream stream, long* remaining, double* counts, double p)
    {
        // A copy of the stream stays in registers.
        var random = stream;
        for (int r = 0; r < Batch.Size; r++)
        {
            long trials = remaining[r],
                count;
            if (Covers(trials))
            {
                count = Draw(trials, random.NextBits());
            }
            else
            {
                stream = random;
                count = Variates.Binomial(ref stream, trials, p);
                random = stream;
            }
            remaining[r] = trials - count;
            counts[r] = count;
        }
        stream = random;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Draw(long trials, ulong bits)
    {
        ref readonly var table = ref tables[trials - leastTrials];
        long slot = (long)(((bits >> 32) * (uint)table.Width) >> 32);
        ulong entry = entries[table.Start + slot];

        // The choice is a coin toss, so it is made with a mask: a branch would be mispredicted.
        long keep = ((long)(uint)bits - (uint)entry) >> 63;
        return table.Lowest + ((slot & keep) | ((long)(entry >> 32) & ~keep));
    }

    [MethodImpl(Jit.Hot)]
    private static void FillMasses(Span<double> masses, long trials, double p, long lowest, int mode)
    {
        double odds = p / (1 - p);
        masses[mode] = 1;
        for (int i = mode + 1; i < masses.Length; i++)
            masses[i] = masses[i - 1] * (odds * (trials - lowest - i + 1) / (lowest + i));
        for (int i = mode; i > 0; i--)
            masses[i - 1] = masses[i] * ((lowest + i) / (odds * (trials - lowest - i + 1)));
        Vectors.Scale(masses, masses.Length / Vectors.Sum(masses));
    }

    /// <summary>Tops up each slot that holds less than 1 from one that holds more.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Pair(Span<double> masses, int[] pending, Span<ulong> table)
    {
        int small = 0,
            large = masses.Length;
        for (int i = 0; i < masses.Length; i++)
        {
            table[i] = (ulong)i << 32;
            pending[masses[i] < 1 ? small++ : --large] = i;
        }
        while (small > 0 && large < masses.Length)
        {
            int poor = pending[--small],
                rich = pending[large];
            table[poor] = ((ulong)rich << 32) | (ulong)(long)(Math.Max(0, masses[poor]) * 4294967296.0);
            masses[rich] -= 1 - masses[poor];
            if (masses[rich] < 1)
                pending[small++] = pending[large++];
        }
    }

    private readonly record struct Table(int Start, int Width, long Lowest);
}
