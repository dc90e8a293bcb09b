using ConvStat.Samples;

namespace ConvStat.Sides;

/// <summary>A variable on the grid. A simulation refills its probabilities for each replicate, so some may be 0.</summary>
/// <param name="Positions">Each value's distance from the least, in grid steps.</param>
/// <param name="Size">The sample size, or 0 for a known distribution.</param>
internal sealed record Addend(int[] Positions, double[] Probabilities, long Size)
{
    public long[]? Counts { get; init; }

    /// <summary>In a tree, its least value in grid steps, or in draws where it gives a number of those.</summary>
    public long Start { get; init; }

    /// <summary>How often it is drawn for one value of its side, on average. It is at least 1.</summary>
    public double Draws { get; init; } = 1;

    /// <summary>The counts of each block, by the index of a position.</summary>
    public SampleBlocks? Blocks { get; init; }

    /// <summary>The number of grid points from its least value to its greatest.</summary>
    public int Length => Positions[^1] + 1;

    /// <summary>A known distribution over consecutive points, without the points that it never takes.</summary>
    public static Addend FromPoints(double[] points, long size) =>
        new([.. Enumerable.Range(0, points.Length).Where(i => points[i] > 0)], [.. points.Where(p => p > 0)], size);
}

/// <summary>A side on the grid.</summary>
/// <param name="Offset">The grid point of its least sum.</param>
internal sealed record Side(int Offset, Addend[] Addends)
{
    /// <summary>How the variables are combined, with its numbers in grid steps. Null for a plain sum.</summary>
    public Node? Tree { get; init; }

    /// <summary>A variable that is drawn k times counts as a k-th of its observations.</summary>
    public long SmallestSize { get; } =
        Addends.Min(addend => addend.Draws == 1 ? addend.Size : (long)Math.Ceiling(addend.Size / addend.Draws));

    /// <summary>Whether its values are simply those of one sample.</summary>
    public bool IsOneVariable => Addends.Length == 1 && Tree is null;

    public long LargestSize { get; } = Addends.Max(addend => addend.Size);

    /// <summary>The number of grid points from its least sum to its greatest.</summary>
    public int Length { get; init; } = Addends.Sum(addend => addend.Length - 1) + 1;

    public bool IsKnown => SmallestSize == 0;

    /// <summary>Half an observation. Less mass than this on sums that cannot occur may be a rounded-off tail.</summary>
    public double LeastContradiction => 0.5 / LargestSize * (1 - 1e-12);

    /// <summary>The same side with other sample sizes, and its own copy of the probabilities.</summary>
    public Side WithSizes(Func<int, long> size) =>
        new(
            Offset,
            [
                .. Addends.Select(
                    (addend, i) =>
                        addend with
                        {
                            Probabilities = [.. addend.Probabilities],
                            Size = size(i),
                            Counts = null,
                            Blocks = null,
                        }
                ),
            ]
        )
        {
            Tree = Tree,
            Length = Length,
        };

    public Side Copy() => WithSizes(i => Addends[i].Size);
}
