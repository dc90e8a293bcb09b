using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Criteria;

/// <summary>A period cut into seven stretches, in each of which a total is compared with its stages by their means.</summary>
internal sealed class Sevenths
{
    private const int Count = 7;

    /// <summary>The mean of fewer observations is too far from normal.</summary>
    private const int LeastSize = 30;

    /// <summary>The least degrees of freedom from which the blocks' scatter is estimated.</summary>
    private const int LeastDegrees = 4;

    /// <summary>Once there is an episode, a neighbour belongs to it at this one-sided p-value.</summary>
    private const double NeighbourAlpha = 0.025;

    private readonly List<Stretch> blocks;
    private readonly List<Stretch> all = [];
    private readonly Allowance allowance;
    private readonly double floor;
    private readonly StudentT student;

    /// <param name="step">The data's least step, which is the unit of the floor under each variance.</param>
    public Sevenths(Roles roles, Runs runs, double step, Allowance allowance)
    {
        (this.allowance, floor) = (allowance, 1e-12 * step * step);
        blocks = Stretch.SharedBlocks(roles, runs.Blocks, out var sizes);
        double whole = blocks.Sum(block => block.Weight),
            cumulative = 0,
            scatter = 0;
        int degrees = 0;
        int[] places =
        [
            .. blocks.Select(block => Runs.PartOf(Count, cumulative += block.Weight / whole, block.Weight / whole)),
        ];
        for (int first = 0, count; first < blocks.Count; first += count)
        {
            count = Array.LastIndexOf(places, places[first]) + 1 - first;
            var (own, ownSizes) = (blocks.GetRange(first, count), sizes.GetRange(first, count));
            if (Enumerable.Range(0, ownSizes[0].Length).Any(i => ownSizes.Sum(counts => counts[i]) < LeastSize))
                continue;
            all.Add(Stretch.Joined(own));
            (scatter, degrees) = (scatter + Stretch.Scatter(own, all[^1].Excess), degrees + count - 1);
        }

        // The blocks within each stretch show how much the difference varies.
        student = new(degrees);
        all =
            degrees < LeastDegrees
                ? []
                : all.ConvertAll(each =>
                    each with
                    {
                        Variance = Math.Max(each.Variance, scatter / degrees / each.Weight),
                    }
                );
    }

    /// <summary>Whether the samples are too small to judge any stretch alone.</summary>
    public bool IsEmpty => all.Count == 0;

    public double PValue(Direction[] directions) =>
        directions.Length == 0
            ? 1
            : Math.Min(1, directions.Length * all.Count * student.Tail(directions.Max(BestScore)));

    /// <summary>When the total stands apart, and by how much.</summary>
    /// <returns>Null where it does so throughout, or the other stretches are not much lower.</returns>
    public (EpisodeExtent Extent, double Excess)? Find(Direction[] directions, double alpha)
    {
        int sign = (int)directions.OrderByDescending(BestScore).First();
        double strict = Math.Min(BestScore((Direction)sign), student.Critical(alpha / directions.Length / all.Count)),
            lenient = Math.Min(strict, student.Critical(NeighbourAlpha));
        int first = all.FindIndex(each => Score(each, sign) >= strict),
            last = all.FindLastIndex(each => Score(each, sign) >= strict);
        double height = all.Where(each => Score(each, sign) >= strict).Min(each => sign * each.Excess);
        while (first > 0 && Belongs(all[first - 1]))
            first--;
        while (last < all.Count - 1 && Belongs(all[last + 1]))
            last++;
        var others = all.Where((each, i) => i < first || i > last || !Belongs(each)).ToList();
        if (others.Count == 0 || others.Average(each => sign * each.Excess) >= height / 2)
            return null;
        var (extent, inside) = EpisodeEdges.Of(all, blocks, (first, last), sign);
        return (extent, Stretch.Joined(inside).Excess);

        bool Belongs(Stretch each) => Score(each, sign) >= lenient || sign * each.Excess >= height / 2;
    }

    private double BestScore(Direction direction) => all.Max(each => Score(each, (int)direction));

    private double Score(Stretch each, int sign) =>
        (sign * each.Excess - allowance.Room(each.Level)) / Math.Sqrt(each.Variance + floor);
}
