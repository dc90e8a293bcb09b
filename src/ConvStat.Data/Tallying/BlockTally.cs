using System.Runtime.CompilerServices;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>
/// The one tally that all rows go into: a count for each value in each block. A value is a 64-bit code for a number or a
/// tuple. Without blocks every row has the key 0. Whenever there would be too many blocks, they become wider.
/// </summary>
/// <remarks>
/// Only the latest row's block is open. The counts of the others are set aside under one of their keys, so a block may
/// lie in several parts, and widening moves nothing. The parts are joined whenever that would free much memory.
/// </remarks>
internal sealed class BlockTally(BlockKind? kind)
{
    /// <summary>So few counts are not worth joining.</summary>
    private const int LeastJoined = 1 << 14;

    // A row that enters a block is set aside alone, since in a large fleet most rows have a block to themselves.
    private readonly List<(long Key, long Value)> rows = [];
    private readonly List<BlockPart> parts = [];
    private OpenBlock open;
    private long openStart;
    private long width = 1;
    private long first = long.MaxValue;
    private long last = long.MinValue;

    // The blocks in use. It is null for as long as they cannot be too many.
    private CountTable? blocks;
    private long untilJoined = LeastJoined;

    /// <summary>How many counts have been made. It is about the number of distinct values, or more.</summary>
    public long Entries { get; private set; }

    /// <param name="count">Above 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long key, long value, long count)
    {
        first = Math.Min(first, key);
        last = Math.Max(last, key);
        if ((ulong)(key - openStart) >= (ulong)width)
            Enter(key, value, count);
        else if (open.Add(value, count))
            Entries++;
    }

    /// <summary>The counts over all blocks.</summary>
    [MethodImpl(Jit.Hot)]
    public CountTable Totals()
    {
        var totals = new CountTable();
        foreach (var part in AllParts())
        {
            totals.Reserve(part.Length);
            for (int i = 0; i < part.Length; i++)
                totals.Add(part[i].Value, part[i].Count);
        }
        foreach (var (_, value) in rows)
            totals.Add(value, 1);
        return totals;
    }

    /// <param name="decode">Gives what a code stands for, or false to drop it.</param>
    [MethodImpl(Jit.Hot)]
    public SortedTally<T> Sorted<T>(IComparer<T> order, Func<long, (bool Kept, T Value)> decode)
    {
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
            places is null ? null : new(kind!.Value, width, first, last, ToBlocks(places))
        );
    }

    private List<BlockPart> AllParts() => open.IsEmpty ? parts : [.. parts, open.Counts(openStart)];

    /// <summary>A block for each part and each row. The sample joins those that have one key.</summary>
    [MethodImpl(Jit.Hot)]
    private Block[] ToBlocks(CountTable places)
    {
        var all = AllParts();
        int room = rows.Count + all.Sum(part => part.Length);
        var (made, indexes, counts) = (new Block[all.Count + rows.Count], new int[room], new long[room]);
        for (int i = 0, end = 0; i < made.Length; i++)
        {
            int start = end;
            bool isRow = i >= all.Count;
            var part = isRow ? default : all[i];
            for (int j = 0; j < (isRow ? 1 : part.Length); j++)
            {
                var (code, count) = isRow ? (rows[i - all.Count].Value, 1) : part[j];
                if (places.Find(code).Count is > 0 and var place)
                    (indexes[end], counts[end++]) = ((int)place - 1, count);
            }
            long key = isRow ? rows[i - all.Count].Key : part.Key;
            made[i] = new(BlockWidths.BlockOf(key, width), indexes, counts, start, end - start);
        }
        return made;
    }

    /// <summary>Sets the open block aside, and opens that of a row.</summary>
    [MethodImpl(Jit.Hot)]
    private void Enter(long key, long value, long count)
    {
        if (!open.IsEmpty)
        {
            parts.Add(open.Take(openStart));
            Note(openStart, parts[^1].Length);
        }
        if (count == 1)
        {
            if (rows.Count == rows.Capacity)
                rows.Capacity += 8 + rows.Count / 4;
            rows.Add((key, value));
        }
        else
        {
            parts.Add(new(key, [], [(value, count)]));
        }
        Note(key, 1);
        if (untilJoined < 0)
            Join();
        openStart = BlockWidths.BlockOf(key, width) * width;
    }

    /// <summary>Takes note of what was just set aside, and widens the blocks if they are now too many.</summary>
    [MethodImpl(Jit.Hot)]
    private void Note(long key, int counts)
    {
        (Entries, untilJoined) = (Entries + counts, untilJoined - counts);
        blocks?.Add(BlockWidths.BlockOf(key, width), 1);
        if ((blocks?.Distinct ?? rows.Count + parts.Count) > BlockWidths.Most(kind!.Value))
            Widen();
    }

    [MethodImpl(Jit.Hot)]
    private void Widen()
    {
        long[] keys = blocks is null ? Keys() : Array.ConvertAll(blocks.ToArray(), block => block.Key);
        Array.Sort(keys);
        long more = BlockWidths.Least(kind!.Value, width, keys) / width;
        (blocks, width) = (new(), width * more);
        foreach (long key in keys)
            blocks.Add(BlockWidths.BlockOf(key, more), 1);
    }

    /// <summary>The block of each part, and then of each row.</summary>
    [MethodImpl(Jit.Hot)]
    private long[] Keys()
    {
        var keys = new long[parts.Count + rows.Count];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = BlockWidths.BlockOf(i < parts.Count ? parts[i].Key : rows[i - parts.Count].Key, width);
        return keys;
    }

    /// <summary>Leaves one part for each block, by counting its parts again in the open block, which is empty.</summary>
    [MethodImpl(Jit.Hot)]
    private void Join()
    {
        // Each part or row is chained to the one before it in its block.
        var (keys, latest, old) = (Keys(), new CountTable(), parts.ToArray());
        var before = new int[keys.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            before[i] = (int)latest.Find(keys[i]).Count - 1;
            latest.Add(keys[i], i - before[i]);
        }
        parts.Clear();
        untilJoined = LeastJoined;
        foreach (var (block, end) in latest.Slots)
        {
            for (int i = (int)end - 1; i >= 0; i = before[i])
            {
                if (i >= old.Length)
                    open.Add(rows[i - old.Length].Value, 1);
                else
                    open.Add(old[i]);
            }
            if (end == 0)
                continue;
            parts.Add(open.Take(block * width));
            untilJoined += parts[^1].Length;
        }
        rows.Clear();
    }
}
