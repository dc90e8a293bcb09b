using ConvStat.Series;

namespace ConvStat;

/// <summary>What a check makes of a group. The first that applies counts, and results are stored with these names.</summary>
internal enum GroupStatus
{
    Failing,
    Slower,
    MissingTime,
    NotTested,
    Suspect,
    Learning,
    Ok,
}

/// <summary>One run of a check, as a group's history keeps it.</summary>
/// <param name="ChangePercent">Null where the group was not compared with a baseline.</param>
internal readonly record struct PastRun(long Time, GroupStatus Status, double? ChangePercent)
{
    /// <summary>Only this many runs are kept, so the history does not grow with time.</summary>
    public const int MostKept = 30;
}

/// <summary>One group in one run of a check, as a flat row.</summary>
public sealed class ConvolutionCheckGroup
{
    internal ConvolutionCheckGroup(string? group, GroupStatus status, string finding) =>
        (Group, State, Finding) = (group, status, finding);

    public string? Group { get; }

    /// <summary>Failing, Slower, MissingTime, NotTested, Suspect, Learning or Ok.</summary>
    public string Status => State.ToString();

    /// <summary>What was found, in sentences that can go into an e-mail.</summary>
    public string Finding { get; }

    /// <summary>The typical value in the baseline.</summary>
    public double? Before { get; internal init; }

    /// <summary>The typical value now, or during the episode.</summary>
    public double? After { get; internal init; }

    public double? ChangePercent => ChangePoint.Percent(Before, After);

    public string? Unit { get; internal init; }

    /// <summary>When the finding began, in UTC.</summary>
    public DateTime? Since { get; internal init; }

    /// <summary>The stage that is to blame, if one is.</summary>
    public string? Stage { get; internal init; }

    public long Observations { get; internal init; }

    /// <summary>The time of the run that first had this finding, in UTC. Null where there is no finding.</summary>
    public DateTime? FirstReported { get; internal init; }

    /// <summary>What to call the one group of data that have no labels.</summary>
    internal static string Unlabelled => "All data";

    internal GroupStatus State { get; }

    /// <summary>Its days, of the failures where it is failing. A row that was stored has none.</summary>
    internal ScanSummary? Scan { get; init; }

    /// <summary>The times of its finding.</summary>
    internal (long From, long To)? Marked { get; init; }

    internal int ExitCode =>
        State <= GroupStatus.MissingTime ? 1
        : State <= GroupStatus.Suspect ? 2
        : 0;

    /// <summary>The group's runs, with this one last. A row that was stored has none.</summary>
    internal IReadOnlyList<PastRun> History { get; init; } = [];

    internal (long From, long To)? BaselineDates { get; init; }

    /// <summary>Whether -Accept would end the finding.</summary>
    internal bool CanBeAccepted { get; init; }

    /// <summary>Whether it is slower, and its stages do not add up either.</summary>
    internal bool AlsoMissesTime { get; init; }

    public override string ToString() => Group is null ? $"{Status}. {Finding}" : $"{Group}: {Status}. {Finding}";
}
