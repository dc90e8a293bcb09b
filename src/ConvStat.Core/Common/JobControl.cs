namespace ConvStat;

/// <summary>The link from a long computation to its caller: cancellation one way, progress the other.</summary>
/// <param name="progress">Takes the share done, or null where that is unknown. Only the creating thread calls it.</param>
internal sealed class JobControl(Action<double?>? progress, CancellationToken token)
{
    private readonly int owner = Environment.CurrentManagedThreadId;

    private double? lastDone;

    public static JobControl None { get; } = new(null, CancellationToken.None);

    public CancellationToken Token => token;

    /// <summary>The same cancellation without progress, for a step of something that reports its own.</summary>
    public JobControl Silent => new(null, token);

    /// <summary>The control of a step that takes a share of the whole, and reports its own progress from 0 to 1.</summary>
    public JobControl Part(double start, double share) => progress is null ? this : Scaled(start, share);

    /// <summary>Stops the computation if it was cancelled, and shows that it is alive.</summary>
    /// <param name="done">The share that is done, or null to leave it as it was.</param>
    public void Check(double? done = null)
    {
        token.ThrowIfCancellationRequested();
        if (progress is not null && Environment.CurrentManagedThreadId == owner)
            progress(lastDone = done ?? lastDone);
    }

    // Apart from Part, so that a simulation's replicates allocate no closure.
    private JobControl Scaled(double start, double share) => new(done => Check(start + share * done), token);
}
