using System.Runtime.CompilerServices;

namespace ConvStat.Samples;

/// <summary>What an observation's key is: milliseconds since 1970, its place in the input, or a hash of a label.</summary>
internal enum BlockKind
{
    Time,
    Order,
    Cluster,
}

/// <summary>The observations whose keys agree but for their last bits.</summary>
/// <param name="Indexes">Which of the sample's distinct values occur in the block.</param>
internal sealed record Block(long Key, int[] Indexes, long[] Counts)
{
    public long Size { get; } = Counts.Sum();
}

/// <summary>
/// A sample's counts, split by when they were observed or by their cluster. How much the blocks differ among
/// themselves shows how much the whole sample could differ by chance, however alike neighbouring rows are.
/// </summary>
/// <remarks>
/// A block is <c>key >> Shift</c>, for the least shift that leaves at most <see cref="Most"/> in use. That depends on
/// the keys alone, so samples merge into what one pass over all their rows would give.
/// </remarks>
/// <param name="First">The least key of any observation.</param>
/// <param name="Last">The greatest.</param>
internal sealed record SampleBlocks(BlockKind Kind, int Shift, long First, long Last, Block[] Blocks)
{
    public const int Most = 64;

    /// <summary>The least and greatest key that a block can hold.</summary>
    public (long From, long To) Range(Block block) => (block.Key << Shift, (block.Key << Shift) | ((1L << Shift) - 1));

    /// <summary>The blocks of several samples whose lists of values are laid end to end.</summary>
    public static SampleBlocks Concat(IReadOnlyList<(SampleBlocks Blocks, int FirstIndex)> parts)
    {
        int shift = parts.Max(part => part.Blocks.Shift);
        return new(
            parts[0].Blocks.Kind,
            shift,
            parts.Min(part => part.Blocks.First),
            parts.Max(part => part.Blocks.Last),
            [
                .. from part in parts
                from block in part.Blocks.Blocks
                select new Block(
                    block.Key >> (shift - part.Blocks.Shift),
                    Array.ConvertAll(block.Indexes, index => index + part.FirstIndex),
                    block.Counts
                ),
            ]
        );
    }

    /// <summary>The one form that these counts have: few enough blocks, in order, each value once in each.</summary>
    /// <param name="newIndexes">Where each value now stands, or -1 if it was dropped.</param>
    public SampleBlocks Normalized(int[] newIndexes, int values)
    {
        var used = Array.FindAll(Blocks, block => Array.Exists(block.Indexes, index => newIndexes[index] >= 0));
        int more = 0;
        while (used.Select(block => block.Key >> more).Distinct().Count() > Most)
            more++;
        var totals = new long[values];
        return this with
        {
            Shift = Shift + more,
            Blocks = [.. used.GroupBy(block => block.Key >> more).OrderBy(same => same.Key).Select(Join)],
        };

        Block Join(IGrouping<long, Block> same) => Joined(same.Key, same, newIndexes, totals);
    }

    /// <param name="totals">Scratch space, all zero before and after.</param>
    [MethodImpl(Jit.Hot)]
    private static Block Joined(long key, IEnumerable<Block> blocks, int[] newIndexes, long[] totals)
    {
        int distinct = 0;
        foreach (var block in blocks)
        {
            for (int i = 0; i < block.Indexes.Length; i++)
            {
                if (newIndexes[block.Indexes[i]] is not (>= 0 and int index))
                    continue;
                distinct += totals[index] == 0 ? 1 : 0;
                totals[index] += block.Counts[i];
            }
        }
        var (indexes, counts) = (new int[distinct], new long[distinct]);
        for (int index = 0, at = 0; at < distinct; index++)
        {
            if (totals[index] != 0)
                (indexes[at], counts[at++], totals[index]) = (index, totals[index], 0);
        }
        return new(key, indexes, counts);
    }
}
