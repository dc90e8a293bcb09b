using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;
using Tally = System.Collections.Generic.List<(long Value, long Count)>;

namespace ConvStat.Convolution;

/// <summary>Joins observations at random into values of a side that is more than a sum. None is used twice.</summary>
internal sealed class TreePairing
{
    /// <summary>Where the numbers of draws use up a variable too soon, the next try makes this share as many values.</summary>
    private const double Fewer = 0.9;

    private readonly Side side;
    private readonly JobControl control;
    private readonly SamplerWithoutReplacement[] remaining;
    private readonly long[] left;
    private RandomStream random;

    private TreePairing(Side side, RandomStream random, JobControl control)
    {
        (this.side, this.random, this.control) = (side, random, control);
        remaining = Array.ConvertAll(side.Addends, addend => new SamplerWithoutReplacement(addend.Counts!));
        left = Array.ConvertAll(side.Addends, addend => addend.Size);
    }

    public static PairedValues Pair(Side side, Grid grid, RandomStream random, JobControl control)
    {
        for (
            long size = side.Addends.Min(addend => (long)(addend.Size / addend.Draws + 1e-9));
            size > 0;
            size = (long)(Fewer * size)
        )
        {
            var pairing = new TreePairing(side, random, control);
            var values = pairing.Draw(side.Tree!, size);
            if (pairing.left.Min() < 0)
                continue;
            var points = new double[grid.Length];
            long least = (long)
                side.Tree!.Range(i =>
                    (side.Addends[i].Start, side.Addends[i].Start + side.Addends[i].Length - 1)
                ).Least;
            foreach (var (value, count) in values)
                points[Math.Min(side.Offset + value - least, grid.Last)] += (double)count / size;
            return new(points, size, pairing.left.Sum());
        }

        throw new ConvStatException(
            ErrorId.EmptyVariable,
            "Pearson's test uses each observation once, and a variable has too few for the draws of even one value. Use the default method, Regularized."
        );
    }

    /// <returns>Anything, once a variable has been used up.</returns>
    private Tally Draw(Node node, long size)
    {
        control.Token.ThrowIfCancellationRequested();
        switch (node)
        {
            case Leaf(var index) when (left[index] -= size) >= 0:
                var addend = side.Addends[index];
                return remaining[index]
                    .Draw(ref random, size)
                    .ConvertAll(each => (addend.Start + addend.Positions[each.Index], each.Count));
            case Combined(var how, var parts):
                return Join(how, parts, size);
            case Drawn(var how, var count, var body):
                return
                [
                    .. Draw(count, size)
                        .SelectMany(draws => Join(how, Enumerable.Repeat(body, (int)draws.Value), draws.Count)),
                ];
            default:
                return [((long)((node as Number)?.Value ?? 0), size)];
        }
    }

    private Tally Join(Combination how, IEnumerable<Node> parts, long size)
    {
        Tally? joined = null;
        foreach (var part in parts.TakeWhile(_ => left.Min() >= 0))
            joined = joined is null ? Draw(part, size) : Join(how, joined, Draw(part, size));
        return joined ?? [(0, size)];
    }

    private Tally Join(Combination how, Tally first, Tally second)
    {
        var (others, counts) = (
            new SamplerWithoutReplacement([.. second.Select(each => each.Count)]),
            new SortedDictionary<long, long>()
        );
        foreach (var (value, times) in first)
        {
            foreach (var (index, count) in others.Draw(ref random, times))
            {
                long joined = (long)Node.Combine(how, value, second[index].Value);
                counts[joined] = count + (counts.TryGetValue(joined, out long earlier) ? earlier : 0);
            }
        }

        return [.. counts.Select(each => (each.Key, each.Value))];
    }
}
