namespace ConvStat.Simulation;

/// <summary>
/// Says whether a whole simulation will reach a power, as soon as its first replicates leave no doubt. Blocks are taken
/// in their own order, so the answer does not depend on the threads.
/// </summary>
internal sealed class PowerCheck(double power, long replicates, int blockSize)
{
    /// <summary>The standard errors that leave no doubt. The rest of the run overturns them less than once in a million times.</summary>
    private const double Clear = 5.5;

    private readonly Dictionary<long, long> waiting = [];
    private long blocks;
    private long rejections;

    /// <summary>Null while there is doubt, and where the whole run was needed.</summary>
    public bool? Reaches { get; private set; }

    /// <summary>Takes a block's rejections, from any thread.</summary>
    /// <returns>Whether more are needed.</returns>
    public bool Add(long block, long count)
    {
        lock (waiting)
        {
            waiting[block] = count;
            while (Reaches is null && waiting.TryGetValue(blocks, out long next))
            {
                waiting.Remove(blocks++);
                rejections += next;
                double seen = blocks * blockSize,
                    variance = seen * power * (1 - power),
                    lead = rejections - power * seen;
                if (
                    seen < replicates
                    && variance >= 50
                    && Math.Abs(lead) > Clear * Math.Sqrt(variance * (1 - seen / replicates)) + 1
                )
                    Reaches = lead > 0;
            }
            return Reaches is null;
        }
    }
}
