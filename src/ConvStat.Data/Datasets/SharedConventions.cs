namespace ConvStat.Data.Datasets;

/// <summary>What one file cannot show by itself, and another of the same import can.</summary>
internal sealed class SharedConventions
{
    /// <summary>The columns that are numeric somewhere, so that text in them is a fault everywhere.</summary>
    public HashSet<string> Numeric { get; } = new(Names.Comparer);

    /// <summary>The variables that have a decimal comma somewhere, so that 1.000 is in doubt everywhere.</summary>
    public HashSet<string> DecimalCommas { get; } = new(Names.Comparer);

    /// <summary>For each order of day and month that some file showed, whether the day came first.</summary>
    public HashSet<bool> DayFirst { get; } = [];

    public void Add(SharedConventions other)
    {
        Numeric.UnionWith(other.Numeric);
        DecimalCommas.UnionWith(other.DecimalCommas);
        DayFirst.UnionWith(other.DayFirst);
    }
}
