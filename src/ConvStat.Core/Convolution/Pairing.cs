using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Convolution;

/// <param name="Points">The proportion of the values at each grid point.</param>
/// <param name="Discarded">The observations that went into none of them.</param>
internal sealed record PairedValues(double[] Points, long Size, long Discarded);

/// <summary>Joins separately tallied observations at random into as many sums as the smallest sample allows.</summary>
internal static class Pairing
{
    /// <summary>The proportions of the sums over the grid. The order of the terms and of the sides does not matter.</summary>
    public static PairedValues Pair(Side side, Grid grid, long seed, JobControl control)
    {
        if (side.Tree is not null)
            return TreePairing.Pair(side, grid, new(seed, RandomStream.Hash(side.Addends.Select(Hash))), control);
        var ordered = side with { Addends = [.. side.Addends.OrderBy(Hash).ThenBy(addend => addend.Length)] };
        var random = new RandomStream(seed, RandomStream.Hash(ordered.Addends.Select(Hash)));
        return new(
            Pair(ordered, grid, ref random, control),
            side.SmallestSize,
            side.Addends.Sum(addend => addend.Size - side.SmallestSize)
        );

        static long Hash(Addend addend) => RandomStream.Hash(addend.Counts!);
    }

    public static double[] Pair(Side side, Grid grid, ref RandomStream random, JobControl control)
    {
        long[] sums = [side.SmallestSize];
        foreach (var addend in side.Addends)
        {
            var remaining = new SamplerWithoutReplacement(addend.Counts!);
            var next = new long[sums.Length + addend.Length - 1];
            for (int sum = 0; sum < sums.Length; sum++)
            {
                if (sums[sum] == 0)
                    continue;
                control.Token.ThrowIfCancellationRequested();
                foreach (var (index, count) in remaining.Draw(ref random, sums[sum]))
                    next[sum + addend.Positions[index]] += count;
            }
            sums = next;
        }
        var points = new double[grid.Length];
        for (int sum = 0; sum < sums.Length; sum++)
            points[Math.Min(side.Offset + sum, grid.Last)] += (double)sums[sum] / side.SmallestSize;
        return points;
    }
}
