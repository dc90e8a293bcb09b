namespace ConvStat.Simulation;

/// <summary>Runs the same loop on several threads, the caller's among them so that it can report progress.</summary>
internal static class Workers
{
    /// <param name="worker">Returns whole-number totals, which add up alike in any order.</param>
    public static long[] Sum(long most, Func<long[]> worker)
    {
        int threads = (int)Math.Max(1, Math.Min(most, Environment.ProcessorCount));
        Task<long[]>[] helpers = [.. Enumerable.Range(1, threads - 1).Select(_ => Task.Run(worker))];
        long[] totals = worker();
        foreach (var helper in helpers)
            AddTo(totals, helper.GetAwaiter().GetResult());
        return totals;
    }

    public static void AddTo(long[] totals, long[] part)
    {
        for (int i = 0; i < totals.Length; i++)
            totals[i] += part[i];
    }
}
