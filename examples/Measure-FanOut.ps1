<#
.SYNOPSIS
Runs a small service that fans out to 50 shards and then retries a payment, and logs each stage apart, as CSV.

.DESCRIPTION
The calls only wait for a random time, but the waiting, the parallel awaits and the timings are real. So the log holds the
timer's and the scheduler's own delays, and differs in every run.
#>
param([int] $Requests = 3000)

Add-Type @'
using System;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Linq;
using System.Threading.Tasks;

public static class FanOutService
{
    private static readonly ConcurrentQueue<string> Lines = new();

    public static string[] Run(int requests)
    {
        Parallel.ForAsync(0, requests, new ParallelOptions { MaxDegreeOfParallelism = 20 },
            async (_, _) => await Timed("Total", 1, Request)).Wait();
        return Lines.ToArray();
    }

    private static async Task Request()
    {
        await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => Timed("Shard", 0.2, () => Wait(20))));
        int tries = 0;
        do
        {
            await Timed("Attempt", 0.5, () => Wait(30));
        } while (++tries < 4 && Random.Shared.NextDouble() < 0.2);
        Log("Tries", 0.7, tries);
    }

    private static Task Wait(double usual) =>
        Task.Delay((int)(usual * (0.5 - 0.5 * Math.Log(1 - Random.Shared.NextDouble()))));

    private static async Task Timed(string stage, double share, Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        Log(stage, share, clock.ElapsedMilliseconds);
    }

    // Each stage logs only a share of its calls, and nothing links them to their request.
    private static void Log(string stage, double share, long value)
    {
        if (Random.Shared.NextDouble() < share)
            Lines.Enqueue($"{stage},{value}");
    }
}
'@

'Stage,Value,Count'
[FanOutService]::Run($Requests) | Group-Object -NoElement | ForEach-Object { "$($_.Name),$($_.Count)" }
