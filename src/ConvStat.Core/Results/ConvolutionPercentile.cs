namespace ConvStat;

/// <summary>A percentile of a sum, and its 95% interval.</summary>
public sealed class ConvolutionPercentile
{
    internal ConvolutionPercentile(
        string? group,
        double percent,
        (decimal Value, decimal? Lower, decimal? Upper) estimate
    )
    {
        (Group, Percent) = (group, percent);
        (Value, Lower, Upper) = estimate;
    }

    public double Percent { get; }

    public decimal Value { get; }

    /// <summary>Null where the samples are too small to bound it.</summary>
    public decimal? Lower { get; }

    /// <inheritdoc cref="Lower"/>
    public decimal? Upper { get; }

    public string? Group { get; }

    public override string ToString() => $"p{TextFormat.Of(Percent)}: {TextFormat.Of(Value)}";
}
