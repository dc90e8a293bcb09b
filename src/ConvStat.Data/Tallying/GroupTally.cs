using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>The counts of one group's variables.</summary>
/// <param name="earlier">The same group in the files that were read before.</param>
internal sealed class GroupTally(string? label, BlockKind? kind, DataGroup? earlier)
{
    /// <summary>In a tuple, the code of a value that is missing.</summary>
    public const long NoValue = long.MinValue;

    /// <summary>The first variables are found by their index. Among very many, each group usually has only a few.</summary>
    private const int MostIndexed = 256;

    /// <summary>Once this many rows have been checked for correlation, one in <see cref="SamplingStep"/> is enough.</summary>
    private const int RowsCheckedInFull = 1 << 15;

    /// <summary>A prime, so that it keeps step with no cycle in the rows.</summary>
    private const int SamplingStep = 31;

    private VariableTally?[] indexed = [];
    private Dictionary<int, VariableTally>? others;
    private Dictionary<long[], int>? tupleCodes;
    private long rows;

    public string? Label => label;

    /// <summary>The times whose rows are left out, since a check has judged them.</summary>
    public TimeRanges Seen { get; init; } = TimeRanges.None;

    /// <summary>Whether any row lay in the period that -Since and -Until keep.</summary>
    public bool HasRowInWindow { get; set; }

    /// <summary>The number of rows, each times its count.</summary>
    public long Weight { get; set; }

    public RowCorrelations Correlations => field ??= new();

    public IEnumerable<VariableTally> Variables =>
        indexed.OfType<VariableTally>().Concat(others?.OrderBy(entry => entry.Key).Select(entry => entry.Value) ?? []);

    /// <summary>The distinct rows of a joint tally: the code of each variable, by its index. One that ends early is missing the rest.</summary>
    public List<long[]> Tuples => field ??= [];

    /// <summary>The counts of those rows, by their place in <see cref="Tuples"/>.</summary>
    public BlockTally TupleCounts => field ??= new(kind);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VariableTally? Find(VariableInfo variable) =>
        variable.Index < indexed.Length ? indexed[variable.Index]
        : others is not null && others.TryGetValue(variable.Index, out var tally) ? tally
        : null;

    public VariableTally Create(VariableInfo variable, bool watchesBursts)
    {
        var tally = new VariableTally(
            variable,
            kind,
            watchesBursts ? earlier?.BurstsOf(variable.Name)?.Continued() ?? new() : null
        );
        if (variable.Index >= MostIndexed)
            return (others ??= [])[variable.Index] = tally;
        if (variable.Index >= indexed.Length)
            Array.Resize(ref indexed, Math.Min(MostIndexed, 2 * variable.Index + 2));
        return indexed[variable.Index] = tally;
    }

    /// <summary>Counts a row, and says whether to check it for correlation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ChecksNextRow() => ++rows <= RowsCheckedInFull || rows % SamplingStep == 0;

    /// <param name="tuple">Copied if it is new, so the caller may reuse it.</param>
    public void AddTuple(long key, long[] tuple, long count)
    {
        if (!(tupleCodes ??= new(new TupleComparer())).TryGetValue(tuple, out int code))
        {
            Tuples.Add([.. tuple]);
            tupleCodes[Tuples[^1]] = code = Tuples.Count - 1;
        }
        TupleCounts.Add(key, code, count);
    }

    private sealed class TupleComparer : IEqualityComparer<long[]>
    {
        public bool Equals(long[]? x, long[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(long[] tuple)
        {
            ulong hash = 0;
            foreach (long code in tuple)
                hash = (hash ^ (hash >> 29) ^ (ulong)code) * 0x9E3779B97F4A7C15;
            return (int)(hash >> 32);
        }
    }
}
