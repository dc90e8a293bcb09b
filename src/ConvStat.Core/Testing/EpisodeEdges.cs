using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Verdicts;

namespace ConvStat.Testing;

/// <summary>Places the ends of an episode to the nearest block, since a seventh that stands out may do so only in part.</summary>
internal static class EpisodeEdges
{
    /// <param name="sevenths">The first and the last that stand out.</param>
    /// <param name="sign">1 where the subject is higher in them, and -1 where it is lower.</param>
    public static Episode Of(Stretches stretches, (int First, int Last) sevenths, int sign, Roles roles)
    {
        var (all, blocks) = (stretches.Sevenths, stretches.Blocks);
        double[] heights =
        [
            .. all.GetRange(sevenths.First, sevenths.Last - sevenths.First + 1)
                .Select(each => sign * each.Excess)
                .OrderBy(height => height),
        ];
        double height = Math.Max(heights[heights.Length / 2], heights[^1] / 10);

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
            from start in Near(sevenths.First - 1, sevenths.First)
            from stop in Near(sevenths.Last, sevenths.Last + 1)
            where start < stop
            orderby votes[stop] - votes[start] descending
            select (start, stop)
        ).First();

        // An episode reaches an end of the period, unless the blocks there are clearly lower.
        first = sevenths.First == 0 && first > 0 && CouldBelong(blocks.GetRange(0, first), all[0]) ? 0 : first;
        end =
            sevenths.Last == all.Count - 1
            && end < blocks.Count
            && CouldBelong(blocks.GetRange(end, blocks.Count - end), all[^1])
                ? blocks.Count
                : end;

        // A block at an edge may be only partly inside.
        int skipped = end - first < 4 || first == 0 ? 0 : 1,
            spared = end - first < 4 || end == blocks.Count ? 0 : 1;
        var inside = blocks.GetRange(first + skipped, end - first - skipped - spared);
        if (
            heights[0] < height / 4
            && inside.FindAll(block => sign * block.Excess >= height / 2) is { Count: > 0 } high
        )
            inside = high;
        double difference = roles.Sign * Stretches.Joined(inside).Excess;
        var extent = new EpisodeExtent(
            blocks[0].From,
            blocks[^1].To,
            blocks[first].From,
            blocks[end - 1].To,
            blocks.Max(block => block.To - block.From)
        );
        return roles.Subject.Variables[0].Blocks!.Kind == BlockKind.Time
            ? extent.InTime(difference)
            : extent.InOrder(difference);

        bool CouldBelong(List<Stretch> some, Stretch seventh) =>
            Stretches.Joined(some) is var joined
            && height - sign * joined.Excess < 3 * Math.Sqrt(seventh.Variance * seventh.Weight / joined.Weight);

        // The places between blocks, from the start of one seventh to the end of another.
        IEnumerable<int> Near(int from, int to)
        {
            int least = from < 0 ? 0 : blocks.FindIndex(block => block.To >= all[from].From);
            int most = to >= all.Count ? blocks.Count : blocks.FindLastIndex(block => block.From <= all[to].To) + 1;
            return Enumerable.Range(Math.Max(0, least), Math.Max(0, most - least) + 1);
        }
    }
}
