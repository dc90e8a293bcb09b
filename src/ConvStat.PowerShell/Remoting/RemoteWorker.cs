using System.Diagnostics;
using System.Management.Automation.Runspaces;
using ConvStat.PowerShell.Binding;
using Shell = System.Management.Automation.PowerShell;

namespace ConvStat.PowerShell.Remoting;

/// <summary>One session, and the script that it is running, if any.</summary>
internal sealed class RemoteWorker(PSSession session)
{
    private Shell? shell;
    private IAsyncResult? call;

    public string Name => $"'{session.Name}' ({session.ComputerName})";

    public Stopwatch Elapsed { get; } = new();

    /// <summary>The blocks that it was last given.</summary>
    public (long First, long Count) Blocks { get; set; }

    public bool IsIdle => call is null;

    public bool HasFinished => call?.IsCompleted == true;

    /// <summary>Starts a fixed script. What varies goes in as arguments, never as script text.</summary>
    public void Start(string script, params object[] arguments)
    {
        Elapsed.Restart();
        shell = Shell.Create();
        shell.Runspace = session.Runspace;
        shell.AddScript(script, useLocalScope: true);
        foreach (object argument in arguments)
            shell.AddArgument(argument);
        call = shell.BeginInvoke();
    }

    /// <summary>What the finished script wrote.</summary>
    public object?[] Collect()
    {
        using var finished = shell!;
        var result = call!;
        (shell, call) = (null, null);
        object?[] output = [.. finished.EndInvoke(result).Select(PSValues.Unwrap)];
        return finished.Streams.Error.Count == 0
            ? output
            : throw new InvalidOperationException(finished.Streams.Error[0].ToString());
    }

    /// <summary>Asks the script to stop, and does not wait for a host that may never answer.</summary>
    public void Abandon()
    {
        if (shell is { } running)
            _ = Task.Run(running.Dispose);
        (shell, call) = (null, null);
    }
}
