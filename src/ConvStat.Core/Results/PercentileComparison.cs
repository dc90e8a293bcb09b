namespace ConvStat;

/// <summary>One percentile of both sides. An end of an interval is null where the sample is too small to bound it.</summary>
public sealed class PercentileComparison
{
    internal PercentileComparison(
        double percent,
        (decimal Value, decimal? Lower, decimal? Upper) left,
        (decimal Value, decimal? Lower, decimal? Upper) right
    )
    {
        Percent = percent;
        (Left, LeftLower, LeftUpper) = left;
        (Right, RightLower, RightUpper) = right;
    }

    public double Percent { get; }

    public decimal Left { get; }

    public decimal? LeftLower { get; }

    public decimal? LeftUpper { get; }

    public decimal Right { get; }

    public decimal? RightLower { get; }

    public decimal? RightUpper { get; }

    public override string ToString() =>
        $"p{TextFormat.Of(Percent)}: {TextFormat.Of(Left)} against {TextFormat.Of(Right)}";
}
