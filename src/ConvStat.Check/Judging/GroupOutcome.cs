using ConvStat.Check.State;
using ConvStat.Findings;
using ConvStat.Methods.Allowances;
using ConvStat.Results;
using ConvStat.Series;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>What a remark does to its group's status.</summary>
internal enum RemarkKind
{
    /// <summary>A question could not be asked, so the rows are judged again in the next run.</summary>
    Unjudged,

    /// <summary>What arrived was judged, but it is not all that should have.</summary>
    Incomplete,

    /// <summary>The numbers cannot be taken at face value.</summary>
    Suspicion,

    /// <summary>Part of the finding, which leaves the status alone.</summary>
    Note,

    /// <summary>The same, and also a warning.</summary>
    Caution,

    /// <summary>A warning alone.</summary>
    Warning,
}

internal sealed record Remark(RemarkKind Kind, string Text)
{
    /// <summary>Whether -Accept would end it.</summary>
    public bool AwaitsAcceptance { get; init; }

    public bool IsUntested => Kind <= RemarkKind.Incomplete;
}

/// <summary>What became of a group's baseline.</summary>
internal enum BaselineChange
{
    None,
    Growing,
    New,
    Replaced,
}

/// <summary>The scan of a group's failures.</summary>
/// <param name="Finding">What rose, which holds only if the p-value is still small once it is adjusted.</param>
internal sealed record FailureTest(double PValue, TimedFact? Finding, ScanSummary Scan, double Share, double Usual);

/// <summary>What became of one group in one run.</summary>
/// <param name="Next">Its state for the next run. Null where it still has no baseline.</param>
internal sealed record GroupOutcome(string? Label, GroupState? Next, Direction Worse)
{
    /// <summary>The data that this run judged. Null for a group that sent none.</summary>
    public NewData? Data { get; init; }

    public ConvolutionTestResult? AgainstBaseline { get; init; }

    public ConvolutionTestResult? AgainstStages { get; init; }

    public FailureTest? Failures { get; init; }

    public bool IsFailing { get; init; }

    public IReadOnlyList<Remark> Remarks { get; init; } = [];

    public BaselineChange Change { get; init; }

    /// <summary>When the data of the baseline that it was compared with begin and end.</summary>
    public Coverage? BaselineDates { get; init; }

    /// <summary>The typical values of the baseline and of the new data.</summary>
    public (double Before, double After, string? Unit)? Typical { get; init; }

    public IEnumerable<ConvolutionTestResult> Results =>
        new[] { AgainstBaseline, AgainstStages }.OfType<ConvolutionTestResult>();

    /// <summary>A tolerance looks both ways, but a change for the better is no fault.</summary>
    public bool IsWorse =>
        AgainstBaseline is { Rejected: true } result
        && Standings.Of(result.Data) != (Worse == Direction.Higher ? Standing.Lower : Standing.Higher);

    public GroupStatus Status =>
        IsFailing ? GroupStatus.Failing
        : IsWorse ? GroupStatus.Slower
        : AgainstStages?.Rejected == true ? GroupStatus.MissingTime
        : Remarks.Any(remark => remark.IsUntested) ? GroupStatus.NotTested
        : Has(RemarkKind.Suspicion) ? GroupStatus.Suspect
        : Change != BaselineChange.None ? GroupStatus.Learning
        : GroupStatus.Ok;

    public bool CanBeAccepted =>
        IsFailing || IsWorse || Remarks.Any(remark => remark.AwaitsAcceptance || remark.Kind == RemarkKind.Suspicion);

    public bool IsInconclusive =>
        Results.Any(result => result.Data.Conclusion is Conclusion.Inconclusive or Conclusion.TooFewData);

    /// <summary>When the change began that still lasts, where it began within the data. Only what came since is worth accepting.</summary>
    public long LastsSince =>
        new[] { IsWorse ? AgainstBaseline!.Data.Finding!.When : null, IsFailing ? Failures!.Finding!.When : null }.Max(
            when => when is { StillLasts: true } ? when.From : long.MinValue
        );

    public bool Has(RemarkKind kind) => Remarks.Any(remark => remark.Kind == kind);

    /// <summary>The same with a remark, where there is a text for one.</summary>
    public GroupOutcome And(RemarkKind kind, string? text) => text is null ? this : And(new Remark(kind, text));

    public GroupOutcome And(Remark? remark) => remark is null ? this : this with { Remarks = [.. Remarks, remark] };

    /// <summary>Takes a step. A fault in the input leaves the group as it was, and unjudged.</summary>
    public GroupOutcome Try(Func<GroupOutcome, GroupOutcome> step)
    {
        try
        {
            return step(this);
        }
        catch (Exception exception) when (ConvStatException.From(exception) is { Id: not ErrorId.OutOfMemory } fault)
        {
            return And(RemarkKind.Unjudged, fault.Message);
        }
    }
}
