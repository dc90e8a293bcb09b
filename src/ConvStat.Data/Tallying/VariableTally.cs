using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>The counts of one variable in one group.</summary>
internal sealed class VariableTally(VariableInfo variable, BlockKind? kind, BurstDetector? bursts)
{
    private long nextCheck = Limits.Points;

    public VariableInfo Variable => variable;

    public BlockTally Counts { get; } = new(kind);

    /// <summary>Null where the rows have blocks or counts.</summary>
    public BurstDetector? Bursts => bursts;

    /// <summary>Null unless it is of a frequency table that has ranges or edges.</summary>
    public TableRanges? Ranges { get; set; }

    public long Missing { get; set; }

    /// <summary>The weight of the rows that had a field for this variable.</summary>
    public long Present { get; set; }

    public FieldLocation? FirstText { get; set; }

    /// <summary>Set once there are too many distinct values, after which none is counted.</summary>
    public ConvStatException? TooManyValues { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long key, long code, long count)
    {
        if (TooManyValues is not null)
            return;
        Counts.Add(key, code, count);
        if (Counts.Entries > nextCheck)
            CheckDistinct();
    }

    private void CheckDistinct()
    {
        var totals = Counts.Totals();
        nextCheck = 2 * Counts.Entries;
        if (totals.Distinct <= Limits.Points)
            return;
        decimal least = decimal.MaxValue,
            greatest = decimal.MinValue;
        foreach (var (code, count) in totals.Slots)
        {
            if (count > 0 && variable.Decode(code, false) is var value)
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        // The rows still to come may reach further.
        TooManyValues = Limits.TooManyValues(variable.Name, greatest - least);
    }
}
