namespace ConvStat.Data.Tallying;

/// <summary>Notices a variable in which -1 stands for "none", as it does in many logs, and is counted as a value.</summary>
internal sealed class SentinelWatch
{
    private long minusOnes,
        zeros;
    private bool hasOtherNegatives,
        isWide;
    private decimal greatest;

    public void Add(decimal value, long count)
    {
        (minusOnes, zeros) = (minusOnes + (value == -1 ? count : 0), zeros + (value == 0 ? count : 0));
        hasOtherNegatives |= value < 0 && value != -1;
        isWide = isWide || value >= 20 || value != Math.Floor(value);
        greatest = Math.Max(greatest, value);
    }

    /// <summary>Among a few small whole numbers -1 may be real, unless it is more common than 0.</summary>
    public IEnumerable<string> Warnings(string name) =>
        minusOnes > 0 && !hasOtherNegatives && (isWide || (greatest >= 5 && zeros < minusOnes))
            ?
            [
                $"'{name}' has -1 as its only negative value, and it was counted as one. If it means that nothing was measured, give -MissingValue -1; if a stage was skipped, -ZeroValue -1.",
            ]
            : [];
}
