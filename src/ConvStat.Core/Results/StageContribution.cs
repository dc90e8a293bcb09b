namespace ConvStat;

/// <summary>What one term adds to a percentile of its sum, or to that percentile's change since a baseline.</summary>
public sealed class StageContribution
{
    internal StageContribution(
        string? group,
        string stage,
        double percent,
        (decimal Value, decimal? Lower, decimal? Upper) estimate,
        double meanContribution,
        bool hasBaseline
    )
    {
        (Group, Stage, Percent, MeanContribution, HasBaseline) = (group, stage, percent, meanContribution, hasBaseline);
        (Contribution, Lower, Upper) = estimate;
    }

    public string? Group { get; }

    public string Stage { get; }

    public double Percent { get; }

    /// <summary>The sum's percentile, less the same with this term as in the baseline, or without it.</summary>
    public decimal Contribution { get; }

    /// <summary>An end of the 95% interval. Null where the samples are too small to bound it.</summary>
    public decimal? Lower { get; }

    /// <inheritdoc cref="Lower"/>
    public decimal? Upper { get; }

    /// <summary>The same for the mean. These add up over the terms, and those to a percentile need not.</summary>
    public double MeanContribution { get; }

    /// <summary>Whether the term was replaced by its baseline, and not left out.</summary>
    public bool HasBaseline { get; }

    public override string ToString() => $"{Stage} at p{TextFormat.Of(Percent)}: {TextFormat.Of(Contribution)}";
}
