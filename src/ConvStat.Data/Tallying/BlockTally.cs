using System.Runtime.CompilerServices;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>
/// The one tally that all rows go into: a count for each value in each block. A value is a 64-bit code for a number or a
/// tuple. Without blocks every row has the key 0. Whenever there would be too many blocks, they become wider.
/// </summary>
internal sealed class BlockTally(BlockKind? kind)
{
    /// <summary>Up to this many rows take less memory in a list than in tables, and a large fleet has few in each sample.</summary>
    private const int MostListed = 1000;

    /// <summary>So many tables of joined blocks are kept for the next blocks, which saves growing new ones.</summary>
    private const int MostSpare = 32;

    private const int MostReserved = 256;

    // Rows that are not yet in a table. It is null once they have all moved.
    private List<(long Key, long Value)>? listed = [];
    private Dictionary<long, CountTable>? blocks;
    private Stack<CountTable>? spare;
    private CountTable current = new();
    private SmallValueCounts small;
    private long currentBlock;
    private long currentStart;
    private long width = 1;
    private long first = long.MaxValue;
    private long last = long.MinValue;

    /// <summary>How many times a value was new to its block. It is about the number of distinct values, or more.</summary>
    public long Entries { get; private set; }

    /// <param name="count">Above 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long key, long value, long count)
    {
        if ((ulong)(key - currentStart) >= (ulong)width && !Select(key, value, count))
            return;
        first = Math.Min(first, key);
        last = Math.Max(last, key);
        if (count != 1 || !small.TryAdd(current, value))
            Entries += (current.Add(value, count) ? 1 : 0) + small.PassOver(current);
    }

    /// <summary>The counts over all blocks.</summary>
    public CountTable Totals()
    {
        Entries += small.Flush();
        if (blocks is null && listed is not { Count: > 0 })
            return current;
        var totals = new CountTable();
        foreach (var table in blocks?.Values ?? (IEnumerable<CountTable>)[current])
            totals.Add(table);
        foreach (var (_, value) in listed ?? [])
            totals.Add(value, 1);
        return totals;
    }

    /// <param name="decode">Gives what a code stands for, or false to drop it.</param>
    [MethodImpl(Jit.Hot)]
    public SortedTally<T> Sorted<T>(IComparer<T> order, Func<long, (bool Kept, T Value)> decode)
    {
        if (listed is { Count: > 0 })
            return Tabled().Sorted(order, decode);
        var totals = Totals();
        var (values, counts) = (new List<T>(totals.Distinct), new List<long>(totals.Distinct));
        var places = kind is null ? null : new CountTable();
        // Each value's place, from 1. Sizing the table first keeps the totals' order from crowding one end of it.
        places?.Reserve(totals.Distinct);
        foreach (var (code, count) in totals.Slots)
        {
            if (count == 0 || decode(code) is not (true, var value))
                continue;
            values.Add(value);
            counts.Add(count);
            places?.Add(code, values.Count);
        }
        return new(
            order,
            [.. values],
            [.. counts],
            places is null
                ? null
                : new(
                    kind!.Value,
                    width,
                    first,
                    last,
                    [
                        .. (blocks ?? new() { [currentBlock] = current }).Select(block =>
                            ToBlock(block.Key, block.Value, places)
                        ),
                    ]
                )
        );
    }

    [MethodImpl(Jit.Hot)]
    private static Block ToBlock(long key, CountTable table, CountTable places)
    {
        var (indexes, counts, kept) = (new int[table.Distinct], new long[table.Distinct], 0);
        foreach (var (code, count) in table.Slots)
        {
            if (count > 0 && places.Find(code).Count is > 0 and var place)
                (indexes[kept], counts[kept++]) = ((int)place - 1, count);
        }
        Array.Resize(ref indexes, kept);
        Array.Resize(ref counts, kept);
        return new(key, indexes, counts);
    }

    /// <summary>The same counts with no list, in blocks that have their final width from the start.</summary>
    [MethodImpl(Jit.Hot)]
    private BlockTally Tabled()
    {
        long[] keys = [currentBlock, .. listed!.Select(row => row.Key)];
        Array.Sort(keys);
        var tabled = new BlockTally(kind) { listed = null, width = BlockWidths.Least(kind!.Value, 1, keys) };
        Entries += small.Flush();
        foreach (var (value, count) in current.Slots)
        {
            if (count > 0)
                tabled.Add(currentBlock, value, count);
        }
        foreach (var (key, value) in listed!)
            tabled.Add(key, value, 1);
        return tabled;
    }

    /// <summary>Makes a key's block the current one.</summary>
    /// <returns>False if the row was listed instead.</returns>
    [MethodImpl(Jit.Hot)]
    private bool Select(long key, long value, long count)
    {
        if (Entries == 0)
        {
            Enter(key);
            return true;
        }
        if (listed is { } rows)
        {
            if (count == 1 && rows.Count < MostListed)
            {
                if (rows.Count == rows.Capacity)
                    rows.Capacity += 8 + rows.Count / 4;
                rows.Add((key, value));
                Entries++;
                return false;
            }
            // The width that these rows need is known, so the narrower ones need not be tried in turn.
            long[] keys = [currentBlock, .. rows.Select(row => row.Key)];
            Array.Sort(keys);
            (listed, width) = (null, BlockWidths.Least(kind!.Value, 1, keys));
            Enter(currentBlock);
            foreach (var row in rows)
                Add(row.Key, row.Value, 1);
        }
        blocks ??= new() { [currentBlock] = current };
        int usual = current.Distinct;
        while (!blocks.TryGetValue(Enter(key), out current!))
        {
            // A new block is likely to have about as many values as the last, so its table need not grow step by step.
            if (blocks.Count < BlockWidths.Most(kind!.Value))
                (blocks[currentBlock] = spare?.Count > 0 ? spare.Pop() : new()).Reserve(Math.Min(usual, MostReserved));
            else
                Widen(key);
        }
        return true;
    }

    private long Enter(long key)
    {
        currentBlock = BlockWidths.BlockOf(key, width);
        currentStart = currentBlock * width;
        return currentBlock;
    }

    /// <summary>Widens the blocks just enough that two of them join, or that one takes in the key.</summary>
    [MethodImpl(Jit.Hot)]
    private void Widen(long key)
    {
        Entries += small.Flush();
        var keys = new long[blocks!.Count + 1];
        blocks.Keys.CopyTo(keys, 0);
        keys[^1] = BlockWidths.BlockOf(key, width);
        Array.Sort(keys);
        long more = BlockWidths.Least(kind!.Value, width, keys) / width;
        var wider = new Dictionary<long, CountTable>(keys.Length);
        foreach (var block in blocks)
        {
            if (wider.TryGetValue(BlockWidths.BlockOf(block.Key, more), out var table))
            {
                table.Add(block.Value);
                if ((spare ??= new()).Count < MostSpare)
                    spare.Push(block.Value.Cleared());
            }
            else
            {
                wider[BlockWidths.BlockOf(block.Key, more)] = block.Value;
            }
        }
        (blocks, width) = (wider, width * more);
    }
}
