namespace ConvStat;

/// <summary>The outcome of one run of a scheduled check.</summary>
public sealed class ConvolutionCheckResult
{
    internal ConvolutionCheckResult(
        int exitCode,
        string summary,
        IEnumerable<ConvolutionCheckGroup> groups,
        IEnumerable<ConvolutionTestResult> results,
        IEnumerable<StageContribution> contributions,
        IEnumerable<UntestedItem> notTested,
        string? report
    )
    {
        (ExitCode, Summary, Groups, Report) = (exitCode, summary, new(groups), report);
        (Results, Contributions, NotTested) = (new(results), new(contributions), new(notTested));
    }

    /// <summary>1 where something differs, else 2 where something was not tested or is suspect, else 0.</summary>
    public int ExitCode { get; }

    /// <summary>One line, such as "30 hosts checked: 2 slower, 1 not tested".</summary>
    public string Summary { get; }

    /// <summary>One row for each group, the worst first.</summary>
    public ValueList<ConvolutionCheckGroup> Groups { get; }

    public ValueList<ConvolutionTestResult> Results { get; }

    /// <summary>Each stage's part in the change, for the groups that got slower.</summary>
    public ValueList<StageContribution> Contributions { get; }

    public ValueList<UntestedItem> NotTested { get; }

    /// <summary>The report's path. Null where it could not be written.</summary>
    public string? Report { get; }

    /// <summary>The command that accepts a group, without the group's name. Null for a result that was stored.</summary>
    internal string? AcceptCommand { get; init; }

    public override string ToString() => Summary;
}
