using ConvStat.Data.Datasets;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;

namespace ConvStat.Data.Checks;

/// <summary>What a check asks of each group.</summary>
/// <param name="Options">With neither an allowance nor a tolerance, the check chooses an allowance from the data.</param>
internal sealed record CheckSettings(string Total, string[]? Stages, TestOptions Options)
{
    private const decimal UsualShare = 0.1m;

    /// <summary>The groups whose data become their baseline, with wildcards.</summary>
    public IReadOnlyList<string> Accept { get; init; } = [];

    /// <summary>Whether an inconclusive result counts as not tested.</summary>
    public bool Strict { get; init; }

    public TestOptions AgainstBaseline =>
        Options.Tolerance is null ? Options with { Direction = Direction.Higher } : Options;

    public TestOptions AgainstStages => Options with { Correlated = Options.Tolerance is null };

    /// <summary>The same with 10%, and one step of the data for each stage, where nothing was said.</summary>
    public CheckSettings WithAllowance(Dataset data, Formula? stages)
    {
        if (Options is not { Within: null, Tolerance: null })
            return this;
        var samples = (stages is null ? [] : data.Groups)
            .SelectMany(group => group.Separate())
            .ToLookup(sample => sample.Name, Names.Comparer);
        decimal steps = (stages?.Terms ?? []).Sum(term =>
            Math.Abs(term.Coefficient)
            * Variable.StepOf(new HashSet<decimal>(samples[term.Name].SelectMany(sample => sample.Tally.Values)))
        );
        return this with { Options = Options with { Within = new(steps, UsualShare) } };
    }
}
