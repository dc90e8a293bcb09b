using ConvStat.Data.Datasets;

namespace ConvStat.Data.Checks;

/// <summary>What became of one group in one run.</summary>
internal sealed class GroupCheck(string? label)
{
    public string? Label => label;

    public string Name => label ?? GroupSides.Ungrouped;

    public List<ConvolutionTestResult> Results { get; } = [];

    /// <summary>Why it was not tested, or not in full.</summary>
    public List<string> Reasons { get; } = [];

    /// <summary>Its baseline for the next run.</summary>
    public Baseline? Baseline { get; set; }

    public bool HasNewBaseline { get; set; }

    /// <summary>Whether its data end no later than in the last run.</summary>
    public bool IsStale { get; set; }

    /// <summary>Whether -Accept would end one of its reasons.</summary>
    public bool AwaitsAcceptance { get; set; }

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
