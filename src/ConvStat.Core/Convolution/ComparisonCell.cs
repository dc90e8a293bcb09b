namespace ConvStat;

/// <summary>A run of sums, and how likely each side makes it.</summary>
public sealed class ComparisonCell
{
    internal ComparisonCell(
        (decimal From, decimal To) range,
        bool openEnded,
        (double Left, double Right) mass,
        (double Left, double Right, double Difference) errors
    )
    {
        (From, To) = range;
        OpenEnded = openEnded;
        (Left, Right) = mass;
        (LeftStandardError, RightStandardError, StandardError) = errors;
        Residual = Math.Abs(Left - Right) < 1e-14 && StandardError < 1e-14 ? 0 : (Left - Right) / StandardError;
    }

    public decimal From { get; }

    public decimal To { get; }

    /// <summary>Whether the cell also holds every sum above <see cref="To"/>.</summary>
    public bool OpenEnded { get; }

    public double Left { get; }

    public double Right { get; }

    /// <summary>The standard error of the difference between the sides.</summary>
    public double StandardError { get; }

    /// <summary>The difference in standard errors. It is infinite for a sum that is seen and cannot occur.</summary>
    public double Residual { get; }

    public double LeftStandardError { get; }

    public double RightStandardError { get; }

    internal string Label =>
        OpenEnded ? $"{TextFormat.Of(From)} or more"
        : From == To ? TextFormat.Of(From)
        : $"{TextFormat.Of(From)} to {TextFormat.Of(To)}";

    public override string ToString() => $"{Label}: {TextFormat.Percent(Left)} against {TextFormat.Percent(Right)}";
}
