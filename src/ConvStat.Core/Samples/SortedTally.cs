namespace ConvStat.Samples;

/// <summary>Distinct values in order, with their counts and their blocks. A value is a number or a tuple.</summary>
internal sealed class SortedTally<T>
{
    private readonly IComparer<T> order;

    /// <param name="values">In any order. Repeats are added up, and those that are counted 0 times dropped.</param>
    /// <param name="blocks">Their indexes are those of <paramref name="values"/>.</param>
    public SortedTally(IComparer<T> order, T[] values, long[] counts, SampleBlocks? blocks = null)
    {
        this.order = order;
        T[] sorted = [.. values];
        int[] origins = [.. Enumerable.Range(0, values.Length)],
            newIndexes = new int[values.Length];
        Array.Sort(sorted, origins, order);
        var totals = new long[values.Length];
        int distinct = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            long count = counts[origins[i]];
            newIndexes[origins[i]] = -1;
            if (count == 0)
                continue;
            Size = Limits.AddCounts(Size, count);
            if (distinct == 0 || order.Compare(sorted[distinct - 1], sorted[i]) != 0)
                sorted[distinct++] = sorted[i];
            totals[newIndexes[origins[i]] = distinct - 1] += count;
        }
        Array.Resize(ref sorted, distinct);
        Array.Resize(ref totals, distinct);
        (Values, Counts, Blocks) = (sorted, totals, distinct == 0 ? null : blocks?.Normalized(newIndexes, distinct));
    }

    public T[] Values { get; }

    public long[] Counts { get; }

    public long Size { get; }

    public SampleBlocks? Blocks { get; }

    public IEnumerable<(T Value, long Count)> Entries => Values.Zip(Counts, (value, count) => (value, count));

    public static SortedTally<T> Of(IComparer<T> order, IEnumerable<(T Value, long Count)> entries)
    {
        var all = entries.ToArray();
        return new(order, Array.ConvertAll(all, entry => entry.Value), Array.ConvertAll(all, entry => entry.Count));
    }

    /// <summary>All the parts together. They keep their blocks only if all have blocks of one kind.</summary>
    /// <param name="lostBlocks">Whether some parts had blocks that could not be kept.</param>
    public static SortedTally<T> Merge(IReadOnlyList<SortedTally<T>> parts, out bool lostBlocks)
    {
        var blocks = new List<(SampleBlocks? Blocks, int FirstIndex)>();
        int length = 0;
        foreach (var part in parts.Where(part => part.Size > 0))
        {
            blocks.Add((part.Blocks, length));
            length += part.Values.Length;
        }
        var merged = new SortedTally<T>(
            parts[0].order,
            [.. parts.SelectMany(part => part.Values)],
            [.. parts.SelectMany(part => part.Counts)],
            blocks.Count > 0
            && blocks.TrueForAll(part => part.Blocks is not null && part.Blocks.Kind == blocks[0].Blocks!.Kind)
                ? SampleBlocks.Concat(blocks.ConvertAll(part => (part.Blocks!, part.FirstIndex)))
                : null
        );
        lostBlocks = merged.Blocks is null && parts.Any(part => part.Blocks is not null);
        return merged;
    }

    public SortedTally<TNew> Map<TNew>(IComparer<TNew> newOrder, Converter<T, TNew> convert) =>
        new(newOrder, Array.ConvertAll(Values, convert), Counts, Blocks);

    /// <inheritdoc cref="SampleBlocks.Widened"/>
    public SortedTally<T> Widened(long least) =>
        Blocks?.Widened(least) is { } wider && !ReferenceEquals(wider, Blocks)
            ? new(order, Values, Counts, wider)
            : this;

    /// <summary>The observations of some of the blocks. A tally without blocks stays whole.</summary>
    /// <param name="keeps">Takes the least and the greatest key that a block can hold.</param>
    public SortedTally<T> During(Func<long, long, bool> keeps)
    {
        if (Blocks is not { } all)
            return this;
        var kept = Array.FindAll(all.Blocks, block => all.Held(block) is var (from, to) && keeps(from, to));
        if (kept.Length == all.Blocks.Length)
            return this;
        var counts = new long[Values.Length];
        foreach (var block in kept)
        {
            for (int j = 0; j < block.Indexes.Length; j++)
                counts[block.Indexes[j]] += block.Counts[j];
        }
        return new(
            order,
            Values,
            counts,
            kept.Length == 0
                ? null
                : all with
                {
                    First = all.Held(kept[0]).From,
                    Last = all.Held(kept[^1]).To,
                    Blocks = kept,
                }
        );
    }

    public SortedTally<T> Without(Func<T, bool> drops) =>
        new(order, Values, [.. Entries.Select(entry => drops(entry.Value) ? 0 : entry.Count)], Blocks);
}
