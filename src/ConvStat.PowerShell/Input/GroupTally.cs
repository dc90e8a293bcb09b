using System.Runtime.CompilerServices;

namespace ConvStat.PowerShell.Input;

/// <summary>The counts of one group's variables.</summary>
internal sealed class GroupTally(string? label)
{
    private VariableTally?[] variables = [];
    private Dictionary<Reading[], StrongBox<long>>? tuples;

    public string? Label => label;

    /// <summary>The number of rows, each times its count.</summary>
    public long Weight { get; set; }

    public RowMoments Moments { get; } = new();

    /// <summary>The distinct rows of a joint tally, by column index. One that ends early is missing the rest.</summary>
    public IEnumerable<(Reading[] Tuple, long Count)> Tuples =>
        tuples?.Select(entry => (entry.Key, entry.Value.Value)) ?? [];

    public VariableTally this[Column column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Find(column) ?? Create(column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VariableTally? Find(Column column) => column.Index < variables.Length ? variables[column.Index] : null;

    /// <param name="tuple">Copied if it is new, so the caller may reuse it.</param>
    public void AddTuple(Reading[] tuple, long count)
    {
        tuples ??= new(new TupleComparer());
        if (tuples.TryGetValue(tuple, out var total))
            total.Value = checked(total.Value + count);
        else
            tuples[[.. tuple]] = new(count);
    }

    private VariableTally Create(Column column)
    {
        if (column.Index >= variables.Length)
            Array.Resize(ref variables, 2 * column.Index + 2);
        return variables[column.Index] = new();
    }

    private sealed class TupleComparer : IEqualityComparer<Reading[]>
    {
        public bool Equals(Reading[]? x, Reading[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(Reading[] tuple)
        {
            int hash = 0;
            foreach (var reading in tuple)
                hash = (hash ^ (hash >>> 15)) * 486_187_739 + reading.Value.GetHashCode();
            return hash;
        }
    }
}
