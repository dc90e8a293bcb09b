namespace ConvStat;

/// <summary>One value of a sum, and its estimated probability.</summary>
public sealed class ConvolutionPoint
{
    internal ConvolutionPoint(string? group, decimal value, double probability, double cumulative, double standardError)
    {
        Group = group;
        Value = value;
        Probability = probability;
        Cumulative = cumulative;
        StandardError = standardError;
    }

    public string? Group { get; }

    public decimal Value { get; }

    public double Probability { get; }

    /// <summary>The probability of this value or less.</summary>
    public double Cumulative { get; }

    /// <summary>The standard error of the probability; 0 for known distributions.</summary>
    public double StandardError { get; }

    public override string ToString() => $"{TextFormat.Of(Value)}: {TextFormat.Number(Probability)}";
}
