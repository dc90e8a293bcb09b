using ConvStat.Numerics;

namespace ConvStat.Criteria;

/// <summary>Places the ends of an episode to the nearest block, since a day that stands out may do so only in part.</summary>
internal static class EpisodeEdges
{
    /// <summary>Blocks count as outside an episode only where they are this many standard errors below it.</summary>
    private const double ClearlyLower = 3;

    /// <param name="days">The longer stretches in which the episode was found.</param>
    /// <param name="found">The first and the last of them that stand out.</param>
    /// <param name="sign">1 where the subject is higher in them, and -1 where it is lower.</param>
    /// <returns>With the extent, the blocks that show the episode's size best.</returns>
    public static (EpisodeExtent Extent, List<Stretch> Inside) Of(
        List<Stretch> days,
        List<Stretch> blocks,
        (int First, int Last) found,
        int sign
    )
    {
        double[] heights =
        [
            .. days.GetRange(found.First, found.Last - found.First + 1)
                .Select(each => sign * each.Excess)
                .OrderBy(height => height),
        ];
        double height = Math.Max(1e-300, Math.Max(heights[heights.Length / 2], heights[^1] / 10));

        // A block speaks for the episode where it is more than half as high. No spike counts for more than the height.
        double[] votes =
        [
            0,
            .. Vectors.RunningSums([
                .. blocks.Select(block =>
                    block.Weight * (Math.Max(0, Math.Min(1, sign * block.Excess / height)) - 0.5)
                ),
            ]),
        ];
        var (first, end) = (
            from start in Near(found.First - 1, found.First)
            from stop in Near(found.Last, found.Last + 1)
            where start < stop
            orderby votes[stop] - votes[start] descending
            select (start, stop)
        )
            .DefaultIfEmpty((0, blocks.Count))
            .First();

        // An episode reaches an end of the period, unless the blocks there are clearly lower.
        if (found.First == 0 && first > 0 && CouldBelong(blocks.GetRange(0, first), days[0]))
            first = 0;
        if (
            found.Last == days.Count - 1
            && end < blocks.Count
            && CouldBelong(blocks.GetRange(end, blocks.Count - end), days[^1])
        )
            end = blocks.Count;

        // A block at an edge may be only partly inside.
        int skipped = end - first < 4 || first == 0 ? 0 : 1,
            spared = end - first < 4 || end == blocks.Count ? 0 : 1;
        var inside = blocks.GetRange(first + skipped, end - first - skipped - spared);
        if (
            heights[0] < height / 4
            && inside.FindAll(block => sign * block.Excess >= height / 2) is { Count: > 0 } high
        )
            inside = high;
        return (EpisodeExtent.Of(blocks, first, end), inside);

        bool CouldBelong(List<Stretch> some, Stretch day) =>
            Stretch.Joined(some) is var joined
            && height - sign * joined.Excess < ClearlyLower * Math.Sqrt(day.Variance * day.Weight / joined.Weight);

        // The places between blocks, from the start of one day to the end of another.
        IEnumerable<int> Near(int from, int to)
        {
            int least = from < 0 ? 0 : blocks.FindIndex(block => block.To >= days[from].From);
            int most = to >= days.Count ? blocks.Count : blocks.FindLastIndex(block => block.From <= days[to].To) + 1;
            return Enumerable.Range(Math.Max(0, least), Math.Max(0, most - least) + 1);
        }
    }
}
