using ConvStat.Findings;
using ConvStat.Hypotheses;

namespace ConvStat.Criteria.Baselines;

/// <summary>Dates a surge by the blocks that hold its observations.</summary>
internal static class SurgeDates
{
    /// <summary>Blocks lie outside a surge only where such observations are this many times rarer in them.</summary>
    private const double Rarer = 5;

    /// <summary>They must also be so large that the surge would have put this many there.</summary>
    private const double LeastExpected = 10;

    /// <returns>Null where the surge is spread over the whole period.</returns>
    public static EpisodeExtent? Of(Variable variable, Surge surge)
    {
        var (all, sign) = (variable.Blocks!, (int)surge.Direction);
        var blocks = all.Blocks.Select(Counted).ToList();
        double overall = (double)surge.Own.Count / surge.Own.Size,
            best = 0,
            running = 0;

        // The run of blocks that holds the most beyond its even share.
        int first = 0,
            end = blocks.Count;
        for (int at = 0, start = 0; at < blocks.Count; at++)
        {
            (running, start) = running > 0 ? (running, start) : (0, at);
            running += blocks[at].Weight * (blocks[at].Excess - overall);
            (best, first, end) = running > best ? (running, start, at + 1) : (best, first, end);
        }

        double rate = Stretch.Joined(blocks.GetRange(first, end - first)).Excess;
        (first, end) = (
            IsOutside(0, first) ? first : 0,
            IsOutside(end, blocks.Count) && blocks[^1].Excess < rate / 2 ? end : blocks.Count
        );
        return first == 0 && end == blocks.Count ? null : EpisodeExtent.Of(blocks, first, end);

        bool IsOutside(int from, int to) =>
            from < to
            && Stretch.Joined(blocks.GetRange(from, to - from)) is var rest
            && Rarer * rest.Excess < rate
            && rest.Weight * rate >= LeastExpected;

        Stretch Counted(Samples.Block block)
        {
            double count = 0;
            for (int j = 0; j < block.Indexes.Length; j++)
                count += sign * (double)variable.Values[block.Indexes[j]] > sign * surge.Limit ? block.Counts[j] : 0;
            return new(all.Held(block).From, all.Held(block).To, count / block.Size, 0, block.Size, 0);
        }
    }
}
