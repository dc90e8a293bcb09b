using System.Diagnostics;
using System.Management.Automation;

namespace ConvStat.PowerShell.Commands;

/// <summary>What every cmdlet shares: errors with IDs, warnings that are not repeated, progress and Ctrl+C.</summary>
public abstract class ConvStatCmdlet : PSCmdlet, IDisposable
{
    private const int ProgressId = 0x5C0;

    private readonly CancellationTokenSource cancellation = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly HashSet<string> warned = [];

    private long nextMemoryCheck;
    private long nextProgress = 400;
    private bool showsProgress;
    private JobControl? control;

    private protected ConvStatCmdlet() { }

    /// <summary>What the progress bar says is under way.</summary>
    private protected string Status { get; set; } = "Working";

    private protected JobControl Control => control ??= new(ShowProgress, cancellation.Token);

    void IDisposable.Dispose()
    {
        // Cancelling ends any helper thread that an error left behind.
        cancellation.Cancel();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing() => Run(static cmdlet => cmdlet.Begin());

    protected sealed override void ProcessRecord() => Run(static cmdlet => cmdlet.Process());

    protected sealed override void EndProcessing()
    {
        Run(static cmdlet => cmdlet.End());
        if (showsProgress)
            WriteProgress(
                new(ProgressId, MyInvocation.MyCommand.Name, "Done") { RecordType = ProgressRecordType.Completed }
            );
    }

    protected sealed override void StopProcessing() => cancellation.Cancel();

    private protected virtual void Begin() { }

    private protected virtual void Process() { }

    private protected virtual void End() { }

    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    private protected void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Where(warned.Add))
            WriteWarning(warning);
    }

    /// <summary>Writes a line to the information stream, which the console shows.</summary>
    private protected void Tell(string line) =>
        WriteInformation(new HostInformationMessage { Message = line }, ["PSHOST"]);

    /// <summary>Runs the work for one of many items. Its fault is a non-terminating error, and the others go on.</summary>
    /// <param name="place">Leads the message, if there is one.</param>
    /// <returns>The fault, or null if there was none.</returns>
    private protected ConvStatException? TryItem(string? place, object? target, Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Exception exception) when (ConvStatException.From(exception) is { } fault)
        {
            WriteError(ErrorRecords.From(place is null ? fault : fault.In(place), target));
            return fault;
        }
    }

    /// <summary>Checks -Alpha, which is easily taken for the confidence.</summary>
    private protected double ReadAlpha(double alpha)
    {
        if (Arguments.Share(alpha, "Alpha", "0.05") > 0.5)
            Warn([
                $"-Alpha is the false-alarm rate, so at {TextFormat.Of(alpha)} most healthy data are rejected. For {TextFormat.Percent(alpha)} confidence, give -Alpha {TextFormat.Number(1 - alpha)}.",
            ]);
        return alpha;
    }

    private void Run(Action<ConvStatCmdlet> step)
    {
        try
        {
            step(this);
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception exception) when (ConvStatException.From(exception) is { } fault)
        {
            ThrowTerminatingError(ErrorRecords.From(fault));
        }
    }

    private void ShowProgress(double? done)
    {
        if (clock.ElapsedMilliseconds >= nextMemoryCheck)
        {
            MemoryGuard.Check();
            nextMemoryCheck = clock.ElapsedMilliseconds + 5;
        }
        if (clock.ElapsedMilliseconds < nextProgress)
            return;
        (nextProgress, showsProgress) = (clock.ElapsedMilliseconds + 200, true);
        WriteProgress(
            new(ProgressId, MyInvocation.MyCommand.Name, Status)
            {
                PercentComplete = done is { } share ? (int)Math.Min(100, 100 * share) : -1,
            }
        );
    }
}
