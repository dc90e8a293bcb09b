using System.Runtime.CompilerServices;

namespace ConvStat.Samples;

/// <summary>What an observation's key is: milliseconds since 1970, its place in the input, or a hash of a label.</summary>
internal enum BlockKind
{
    Time,
    Order,
    Cluster,
}

/// <summary>The observations whose keys lie in one range.</summary>
/// <remarks>A sample's blocks share two arrays, since a fleet has millions of blocks.</remarks>
internal readonly struct Block(long key, int[] indexes, long[] counts, int start, int length)
{
    public Block(long key, int[] indexes, long[] counts)
        : this(key, indexes, counts, 0, indexes.Length) { }

    public long Key => key;

    public long Size { get; } = Total(counts.AsSpan(start, length));

    /// <summary>Which of the sample's distinct values occur in the block.</summary>
    public ReadOnlySpan<int> Indexes => indexes.AsSpan(start, length);

    public ReadOnlySpan<long> Counts => counts.AsSpan(start, length);

    /// <summary>The same counts under another key.</summary>
    public Block At(long other) => new(other, indexes, counts, start, length);

    private static long Total(ReadOnlySpan<long> counts)
    {
        long total = 0;
        foreach (long count in counts)
            total = checked(total + count);
        return total;
    }
}

/// <summary>
/// A sample's counts, split by when they were observed or by their cluster. How much the blocks differ among
/// themselves shows how much the whole sample could differ by chance, however alike neighbouring rows are.
/// </summary>
/// <remarks>
/// The blocks have the least of the <see cref="BlockWidths"/> that leaves few enough of them in use. That depends on
/// the keys alone, so samples merge into what one pass over all their rows would give.
/// </remarks>
/// <param name="First">The least key of any observation.</param>
/// <param name="Last">The greatest.</param>
internal sealed record SampleBlocks(BlockKind Kind, long Width, long First, long Last, Block[] Blocks)
{
    /// <summary>Whether these are blocks of time that version 1.3 or earlier stored, whose width is a power of two.</summary>
    private bool IsOffClock => BlockWidths.AtLeast(Kind, Width) != Width;

    /// <summary>The least and greatest key that a block can hold.</summary>
    public (long From, long To) Range(Block block) => (block.Key * Width, block.Key * Width + (Width - 1));

    /// <summary>The same, without the keys that lie before the first observation or after the last.</summary>
    public (long From, long To) Held(Block block) =>
        (Math.Max(First, Range(block).From), Math.Min(Last, Range(block).To));

    /// <summary>The same counts in blocks that are at least so wide. Earlier releases' blocks go to where their middles lie.</summary>
    /// <returns>Blocks that are not yet <see cref="Normalized"/>, or these where nothing changes.</returns>
    public SampleBlocks Widened(long least)
    {
        long width = BlockWidths.AtLeast(Kind, Math.Max(least, Width));
        bool isOffClock = IsOffClock;
        return width == Width
            ? this
            : this with
            {
                Width = width,
                Blocks = Array.ConvertAll(Blocks, block => block.At(BlockWidths.BlockOf(Inside(block), width))),
            };

        long Inside(Block block) => Held(block) is var (from, to) && isOffClock ? from + (to - from) / 2 : from;
    }

    /// <summary>The blocks of several samples whose lists of values are laid end to end.</summary>
    public static SampleBlocks Concat(IReadOnlyList<(SampleBlocks Blocks, int FirstIndex)> parts)
    {
        long width = BlockWidths.AtLeast(parts[0].Blocks.Kind, parts.Max(part => part.Blocks.Width));
        return new(
            parts[0].Blocks.Kind,
            width,
            parts.Min(part => part.Blocks.First),
            parts.Max(part => part.Blocks.Last),
            [
                .. from part in parts
                from block in part.Blocks.Widened(width).Blocks
                select new Block(
                    block.Key,
                    Array.ConvertAll(block.Indexes.ToArray(), index => index + part.FirstIndex),
                    block.Counts.ToArray()
                ),
            ]
        );
    }

    /// <summary>The one form that these counts have: few enough blocks, in order, each value once in each.</summary>
    /// <param name="newIndexes">Where each value now stands, or -1 if it was dropped.</param>
    [MethodImpl(Jit.Hot)]
    public SampleBlocks Normalized(int[] newIndexes, int values)
    {
        if (IsNormal(newIndexes))
            return this;
        var (used, keys, count, room) = (new int[Blocks.Length], new long[Blocks.Length], 0, 0);
        for (int i = 0; i < Blocks.Length; i++)
        {
            int kept = 0;
            foreach (int index in Blocks[i].Indexes)
                kept += newIndexes[index] >= 0 ? 1 : 0;
            if (kept > 0)
                (used[count], keys[count++]) = (i, Blocks[i].Key);
            room += kept;
        }
        Array.Resize(ref keys, count);
        Array.Sort(keys, used, 0, count);
        long more = BlockWidths.Least(Kind, Width, keys) / Width;
        int distinct = 0;
        for (int i = 0; i < count; i++)
        {
            keys[i] = more == 1 ? keys[i] : BlockWidths.BlockOf(keys[i], more);
            distinct += i == 0 || keys[i] != keys[i - 1] ? 1 : 0;
        }

        var (joined, totals, indexes, counts) = (new Block[distinct], new long[values], new int[room], new long[room]);
        for (int i = 0, start = 0, end = 0, done = 0; i < count; i++)
        {
            ref readonly var block = ref Blocks[used[i]];
            for (int j = 0; j < block.Indexes.Length; j++)
            {
                if (newIndexes[block.Indexes[j]] is not (>= 0 and int index))
                    continue;
                if (totals[index] == 0)
                    indexes[end++] = index;
                totals[index] += block.Counts[j];
            }
            if (i + 1 < count && keys[i + 1] == keys[i])
                continue;

            // Where the block holds many of the values, picking them out in order is quicker than sorting.
            if (values > 8 * (end - start))
                Array.Sort(indexes, start, end - start);
            else
                for (int index = 0, at = start; at < end; index++)
                    (indexes[at], at) = (index, at + (totals[index] > 0 ? 1 : 0));
            for (int at = start; at < end; at++)
                (counts[at], totals[indexes[at]]) = (totals[indexes[at]], 0);
            joined[done++] = new(keys[i], indexes, counts, start, end - start);
            start = end;
        }
        return this with { Width = Width * more, Blocks = joined };
    }

    /// <summary>Blocks that were stored, or whose values were only mapped in order, need no copy.</summary>
    [MethodImpl(Jit.Hot)]
    private bool IsNormal(int[] newIndexes)
    {
        bool isNormal = Blocks.Length <= BlockWidths.Most(Kind);
        for (int i = 0; isNormal && i < newIndexes.Length; i++)
            isNormal = newIndexes[i] == i;
        for (int i = 0; isNormal && i < Blocks.Length; i++)
        {
            var indexes = Blocks[i].Indexes;
            isNormal = indexes.Length > 0 && (i == 0 || Blocks[i - 1].Key < Blocks[i].Key);
            for (int j = 1; isNormal && j < indexes.Length; j++)
                isNormal = indexes[j - 1] < indexes[j];
        }

        return isNormal;
    }
}
