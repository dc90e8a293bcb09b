using System.Management.Automation;
using System.Management.Automation.Runspaces;
using ConvStat.Simulation;

namespace ConvStat.PowerShell.Remoting;

/// <summary>Spreads a simulation's blocks over sessions. A block's counts do not depend on where it runs.</summary>
internal sealed class SessionPool(IEnumerable<PSSession> sessions, Action<string> warn, JobControl control)
{
    /// <summary>Writes the version that is loaded or can be, or else the versions that are installed.</summary>
    private const string LoadScript = """
        param([version] $Wanted)
        $modules = @(Get-Module -Name ConvStat)
        if (-not $modules) {
            $modules = @(Get-Module -Name ConvStat -ListAvailable)
            $match = $modules | Where-Object Version -EQ $Wanted | Select-Object -First 1
            if ($match) { Import-Module -Name $match.Path -Global -ErrorAction Stop }
        }
        $modules | ForEach-Object { $_.Version.ToString() }
        """;

    /// <summary>The entry point is internal, so that it is no part of the public surface.</summary>
    private const string RunScript = """
        param([byte[]] $Job, [long] $First, [long] $Count)
        $assembly = (Get-Command -Name ConvStat\Invoke-PowerSimulation).ImplementingType.Assembly
        $method = $assembly.GetType('ConvStat.PowerShell.Remoting.SessionPool').GetMethod('RunBlocks')
        $method.Invoke($null, [object[]] @($Job, $First, $Count))
        """;

    /// <summary>A share is sized to take about this long, so a session is soon free again after Ctrl+C.</summary>
    private static readonly TimeSpan ShareTime = TimeSpan.FromSeconds(0.4);

    /// <summary>A connection can die without a word. A session that is silent for this long counts as lost.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly List<RemoteWorker> workers = [.. sessions.Distinct().Select(session => new RemoteWorker(session))];
    private readonly Stack<(long First, long Count)> waiting = new();

    /// <summary>Runs on the remote host.</summary>
    public static long[] RunBlocks(byte[] job, long first, long count) =>
        BlockJob.Run(job, first, count, JobControl.None);

    /// <summary>Loads the module in every session, and refuses a host that lacks this version.</summary>
    public void Connect(Version version)
    {
        foreach (var worker in workers.ToArray())
            Attempt(worker, () => worker.Start(LoadScript, version.ToString()));
        Drain(
            () => { },
            (worker, found) =>
            {
                if (found.Length == 0)
                    throw new ConvStatException(
                        ErrorId.RemoteModuleMissing,
                        $"The session {worker.Name} has no ConvStat. Install version {version} there, or import it in the session first."
                    );
                if (!found.Contains(version.ToString()))
                    throw new ConvStatException(
                        ErrorId.RemoteVersionMismatch,
                        $"The session {worker.Name} has ConvStat {TextFormat.List(found.Select(TextFormat.Of))}, and its numbers could differ. Install version {version} there, and open a new session."
                    );
            }
        );
    }

    public PowerResult[] Run(PowerScenario scenario, SimulationOptions options)
    {
        // Planning here first reports a fault in the design once, and not as a failure of every session.
        var plan = new SimulationPlan(scenario, options.TestsFor(scenario), options, control);
        byte[] job = BlockJob.Write(scenario, options);
        long blocks = SampledRun.BlockCount(scenario, options.Replicates),
            done = 0;
        var totals = new long[plan.Tests.Length];
        var shares = workers.ToDictionary(
            worker => worker,
            _ => Math.Max(1, Math.Min(blocks / workers.Count, 32L * SampledRun.BlockSize(scenario) / 2048))
        );
        waiting.Clear();
        waiting.Push((0, blocks));
        Drain(
            () =>
            {
                control.Check((double)done / blocks);
                foreach (var worker in workers.FindAll(worker => worker.IsIdle).TakeWhile(_ => waiting.Count > 0))
                {
                    var (first, count) = waiting.Pop();
                    worker.Blocks = (first, Math.Min(count, shares[worker]));
                    if (worker.Blocks.Count < count)
                        waiting.Push((first + worker.Blocks.Count, count - worker.Blocks.Count));
                    Attempt(worker, () => worker.Start(RunScript, job, first, worker.Blocks.Count));
                }
            },
            (worker, counts) =>
            {
                if (counts.Length != totals.Length)
                    throw new InvalidOperationException("Its answer was incomplete.");
                Workers.AddTo(totals, [.. counts.Cast<long>()]);
                done += worker.Blocks.Count;
                shares[worker] = Math.Max(
                    1,
                    (long)(
                        worker.Blocks.Count * Math.Min(4, ShareTime.TotalSeconds / worker.Elapsed.Elapsed.TotalSeconds)
                    )
                );
            }
        );
        foreach (var (first, count) in waiting)
            Workers.AddTo(totals, new SampledRun(plan).Count(first, count, control));
        return PowerSimulation.Results(scenario, options, totals);
    }

    /// <summary>Hands out work and collects it until every session that is left is idle with nothing to do.</summary>
    private void Drain(Action assign, Action<RemoteWorker, object?[]> collect)
    {
        try
        {
            for (assign(); workers.Exists(worker => !worker.IsIdle || waiting.Count > 0); assign())
            {
                control.Token.WaitHandle.WaitOne(2);
                control.Token.ThrowIfCancellationRequested();
                foreach (var worker in workers.FindAll(worker => !worker.IsIdle))
                {
                    if (worker.HasFinished)
                        Attempt(worker, () => collect(worker, worker.Collect()));
                    else if (worker.Elapsed.Elapsed > Patience)
                        Lose(worker, "It has not answered for a minute.");
                }
            }
        }
        finally
        {
            workers.ForEach(worker => worker.Abandon());
        }
    }

    private void Attempt(RemoteWorker worker, Action step)
    {
        try
        {
            step();
        }
        catch (Exception fault)
            when (fault is RuntimeException or InvalidOperationException or InvalidRunspaceStateException or IOException
            )
        {
            Lose(worker, fault.Message);
        }
    }

    private void Lose(RemoteWorker worker, string reason)
    {
        workers.Remove(worker);
        worker.Abandon();
        if (worker.Blocks.Count > 0)
            waiting.Push(worker.Blocks);
        warn(
            $"The session {worker.Name} was lost, so its blocks run {(workers.Count > 0 ? "in the other sessions" : "on this machine")}. The numbers are unaffected. {reason}"
        );
    }
}
