using ConvStat.Check.State;

namespace ConvStat.Check.Judging;

/// <summary>Everything that one run of a check found, and what it comes to.</summary>
/// <param name="Strict">Whether an inconclusive result counts as not tested.</param>
internal sealed record RunOutcome(IReadOnlyList<GroupOutcome> Groups, bool Strict)
{
    public IReadOnlyList<StageContribution> Contributions { get; init; } = [];

    /// <summary>What went wrong outside any one group: a file, the input, or the check's own state.</summary>
    public IReadOnlyList<UntestedItem> Trouble { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The states of the groups that this run leaves out.</summary>
    public IReadOnlyList<GroupState> Untouched { get; init; } = [];

    /// <summary>The number of groups that are gone and were accepted.</summary>
    public int Forgotten { get; init; }

    /// <summary>Whether the groups are known to be machines.</summary>
    public bool AreHosts { get; init; }

    /// <summary>The states for the next run.</summary>
    public List<GroupState> Next => [.. Groups.Select(group => group.Next).OfType<GroupState>(), .. Untouched];

    public IEnumerable<UntestedItem> NotTested =>
        Trouble.Concat(
            from each in Groups
            let reasons = string.Join(
                " ",
                each.Remarks.Where(remark => remark.IsUntested).Select(remark => remark.Text).Distinct()
            )
            where reasons.Length > 0
            select new UntestedItem(each.Label ?? ConvolutionCheckGroup.Unlabelled, reasons)
        );

    public int ExitCode =>
        Groups.Any(group => group.Status <= GroupStatus.MissingTime) ? 1
        : Trouble.Count > 0
        || Groups.Any(group => group.Status <= GroupStatus.Suspect || (Strict && group.IsInconclusive))
            ? 2
        : 0;

    public RunOutcome With(UntestedItem? trouble) =>
        trouble is null ? this : this with { Trouble = [.. Trouble, trouble] };
}
