using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input;

/// <summary>The counts of one variable in one group.</summary>
internal sealed class VariableTally
{
    private const int MostIndexed = 1 << 16;

    // Small whole numbers are counted by index. The array grows only as the observations justify it.
    private long[] indexed = [];
    private Dictionary<decimal, long>? others;
    private Dictionary<Reading, long>? doubtful;

    public long Missing { get; set; }

    /// <summary>The weight of the rows that had a cell for this variable.</summary>
    public long Present { get; set; }

    public FieldLocation? FirstText { get; set; }

    public bool HasTooManyValues => others?.Count > Limits.Points;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int value, long count)
    {
        if ((uint)value < (uint)indexed.Length)
            indexed[value] = checked(indexed[value] + count);
        else
            AddUnindexed(value, count);
    }

    /// <param name="reading">A number, already rounded unless it is doubtful.</param>
    [MethodImpl(Vectors.Hot)]
    public void Add(Reading reading, long count)
    {
        if (reading.IsDoubtful)
            Increase(doubtful ??= [], reading, count);
        else if (!HasTooManyValues)
            Increase(others ??= [], reading.Value, count);
    }

    public IEnumerable<(decimal Value, long Count)> Counts(bool decimalComma, decimal? roundTo) =>
        indexed
            .Select((count, value) => ((decimal)value, count))
            .Concat(others?.Select(entry => (entry.Key, entry.Value)) ?? [])
            .Concat(doubtful?.Select(entry => (Round(entry.Key.Settle(decimalComma), roundTo), entry.Value)) ?? []);

    public static decimal Round(decimal value, decimal? step) =>
        step is null ? value : Decimals.RoundTo(value, step.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Increase<T>(Dictionary<T, long> counts, T key, long count)
        where T : notnull => counts[key] = counts.TryGetValue(key, out long earlier) ? checked(earlier + count) : count;

    [MethodImpl(Vectors.Hot)]
    private void AddUnindexed(int value, long count)
    {
        if (value is >= 0 and < MostIndexed && value < 8 + 16 * (others?.Count ?? 0))
        {
            Array.Resize(ref indexed, Math.Max(8, 2 * value));
            indexed[value] = count;
        }
        else
        {
            Add(new Reading(CellKind.Number, value), count);
        }
    }
}
