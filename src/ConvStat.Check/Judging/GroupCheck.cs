using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Methods.Allowances;
using ConvStat.Results;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>What became of one group in one run.</summary>
internal sealed class GroupCheck(string? label, Direction worse)
{
    public string? Label => label;

    public string Name => label ?? GroupSides.Ungrouped;

    /// <summary>The data that this run judges. Null for a group that sent none.</summary>
    public NewData? Data { get; init; }

    public ConvolutionTestResult? AgainstBaseline { get; set; }

    public ConvolutionTestResult? AgainstStages { get; set; }

    public IEnumerable<ConvolutionTestResult> Results =>
        new[] { AgainstBaseline, AgainstStages }.OfType<ConvolutionTestResult>();

    /// <summary>Why it was not tested, or not in full.</summary>
    public List<string> Reasons { get; } = [];

    /// <summary>Why its numbers cannot be taken at face value.</summary>
    public List<string> Suspicions { get; } = [];

    /// <summary>What else there is to say, such as that it has a new baseline.</summary>
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Its baseline for the next run.</summary>
    public Baseline? Baseline { get; set; }

    /// <summary>When the data of the baseline that it was compared with begin and end.</summary>
    public Coverage? BaselineDates { get; set; }

    /// <summary>The typical values of the baseline and of the new data.</summary>
    public (double Before, double After, string? Unit)? Typical { get; set; }

    public bool HasNewBaseline { get; set; }

    /// <summary>Whether the new baseline took the place of an earlier one.</summary>
    public bool WasAccepted { get; set; }

    /// <summary>Whether its baseline was still growing in this run.</summary>
    public bool IsLearning { get; set; }

    /// <summary>Whether it sent nothing that had not been judged before.</summary>
    public bool IsStale { get; set; }

    /// <summary>Whether -Accept would end one of its reasons.</summary>
    public bool AwaitsAcceptance { get; set; }

    /// <summary>A tolerance looks both ways, but a change for the better is no fault.</summary>
    public bool IsWorse =>
        AgainstBaseline is { Rejected: true } result
        && Standings.Of(result.Data) != (worse == Direction.Higher ? Standing.Lower : Standing.Higher);

    public GroupStatus Status =>
        IsWorse ? GroupStatus.Slower
        : AgainstStages?.Rejected == true ? GroupStatus.MissingTime
        : Reasons.Count > 0 ? GroupStatus.NotTested
        : Suspicions.Count > 0 ? GroupStatus.Suspect
        : HasNewBaseline || IsLearning ? GroupStatus.Learning
        : GroupStatus.Ok;

    public bool CanBeAccepted => AwaitsAcceptance || IsWorse || Suspicions.Count > 0;

    public bool IsInconclusive =>
        Results.Any(result => result.Data.Conclusion is Conclusion.Inconclusive or Conclusion.TooFewData);

    /// <summary>Runs a step, and takes a fault in the input for a reason.</summary>
    public bool Try(Action step, string lead = "")
    {
        try
        {
            step();
            return true;
        }
        catch (Exception exception) when (ConvStatException.From(exception) is { Id: not ErrorId.OutOfMemory } fault)
        {
            Reasons.Add(lead + fault.Message);
            return false;
        }
    }
}
