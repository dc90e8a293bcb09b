namespace ConvStat.PowerShell.Commands;

/// <summary>
/// Stops a command while there is still room to say why. Once the heap is full, any thread of the host may be the one
/// that fails, and the process then aborts.
/// </summary>
internal static class MemoryGuard
{
#if NET
    private static readonly long Limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
#else
    private static readonly long Limit = long.MaxValue;
#endif

    public static void Check()
    {
        if (GC.GetTotalMemory(false) > 0.8 * Limit && Collected() > 0.75 * Limit)
            throw ConvStatException.From(new InsufficientMemoryException())!;
    }

    private static long Collected()
    {
        GC.Collect();
        return GC.GetTotalMemory(false);
    }
}
