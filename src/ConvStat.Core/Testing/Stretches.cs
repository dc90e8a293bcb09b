using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Testing;

/// <summary>A range of keys, and the subject's mean in it less the reference's.</summary>
/// <param name="Weight">About the number of observations that it is worth.</param>
/// <param name="Level">The reference's mean.</param>
internal readonly record struct Stretch(
    long From,
    long To,
    double Excess,
    double Variance,
    double Weight,
    double Level
);

/// <summary>A period cut into sevenths that can be judged alone, and the blocks that they are made of.</summary>
/// <param name="Degrees">The degrees of freedom of the sevenths' variances.</param>
internal sealed record Stretches(List<Stretch> Sevenths, List<Stretch> Blocks, int Degrees)
{
    private const int Parts = 7;

    /// <summary>The mean of fewer observations is too far from normal.</summary>
    private const int LeastSize = 30;

    /// <summary>The least number of means from which their scatter is estimated.</summary>
    private const int LeastMeans = 4;

    /// <returns>Null where the sides have nothing to judge a seventh by.</returns>
    public static Stretches? Of(Roles roles, Runs runs) =>
        (
            roles.Right.IsBaseline ? AgainstBaseline(roles)
            : roles.HasStages ? AgainstStages(roles, runs.Blocks)
            : null
        )
            is { Sevenths.Count: > 0 } found
            ? found
            : null;

    /// <summary>The sides in each block that holds every variable. Both then met the same load.</summary>
    public static List<Stretch> SharedBlocks(Roles roles, Runs runs, out List<long[]> sizes)
    {
        Variable[] variables = [.. roles.Subject.Variables, .. roles.Reference.Variables];
        var blocks = new List<Stretch>(runs.Count);
        var (whole, level) = (MeanDifference.Of(roles.Subject, roles.Reference), roles.Reference.Mean);
        sizes = new(runs.Count);
        for (int run = 0; run < runs.Count; run++)
        {
            if (roles.Subject.MeanIn(runs, run) is not { } own || roles.Reference.MeanIn(runs, run) is not { } other)
                continue;
            var (counts, inverse) = (new long[variables.Length], 0.0);
            for (int i = 0; i < counts.Length; i++)
                inverse += 1.0 / (counts[i] = runs.SizeIn(run, variables[i].Blocks!));
            sizes.Add(counts);
            blocks.Add(
                new(
                    runs.Range(run).From,
                    runs.Range(run).To,
                    whole + own.Excess - other.Excess,
                    own.Variance + other.Variance,
                    1 / inverse,
                    level + other.Excess
                )
            );
        }
        return blocks;
    }

    /// <summary>The weighted mean of some blocks, with its variance for independent rows.</summary>
    public static Stretch Joined(List<Stretch> blocks)
    {
        double weight = 0,
            excess = 0,
            variance = 0,
            level = 0;
        foreach (var block in blocks)
        {
            (weight, excess) = (weight + block.Weight, excess + block.Weight * block.Excess);
            (variance, level) = (
                variance + block.Weight * block.Weight * block.Variance,
                level + block.Weight * block.Level
            );
        }
        return new(blocks[0].From, blocks[^1].To, excess / weight, variance / weight / weight, weight, level / weight);
    }

    /// <summary>The weighted sum of the squares by which some blocks differ from their mean.</summary>
    public static double Scatter(List<Stretch> blocks, double mean) =>
        blocks.Sum(block => block.Weight * (block.Excess - mean) * (block.Excess - mean));

    private static Runs Finest(IEnumerable<Variable> variables) =>
        Runs.Finest([.. variables.Select(variable => variable.Blocks!)]);

    /// <summary>The baseline's own sevenths show how much an ordinary one varies.</summary>
    private static Stretches? AgainstBaseline(Roles roles)
    {
        var (runs, earlier) = (Finest(roles.Subject.Variables), Finest(roles.Reference.Variables));
        var (parts, earlierParts) = LikeLengths(runs, earlier);
        var before = Means(roles.Reference, earlier.Joined(earlierParts), LeastSize, 0, 0);
        if (before.Count < LeastMeans)
            return null;
        double usual = before.Average(each => each.Excess),
            level = roles.Reference.Mean + usual;
        double scatter = Math.Max(
            before.Sum(each => Math.Pow(each.Excess - usual, 2)) / (before.Count - 1),
            before.Average(each => each.Variance)
        );
        double whole = MeanDifference.Of(roles.Subject, roles.Reference) - usual;
        return new(
            Means(roles.Subject, runs.Joined(parts), LeastSize, whole, level)
                .ConvertAll(each => each with { Variance = each.Variance + scatter * (1 + 1.0 / before.Count) }),
            Means(roles.Subject, runs, 1, whole, level),
            before.Count - 1
        );
    }

    /// <summary>
    /// How many stretches to cut each side into. Hours vary more than days do, so where the baseline is much the longer,
    /// both sides get stretches of about one length.
    /// </summary>
    private static (int Parts, int EarlierParts) LikeLengths(Runs runs, Runs earlier)
    {
        double times = runs.Kind == BlockKind.Time ? Span(earlier) / Span(runs) : 1;
        if (times <= 2)
            return (Parts, Parts);
        int earlierParts = (int)Math.Min(Parts * times, earlier.Count);
        return ((int)Math.Max(1, Math.Min(Parts, Math.Round(earlierParts / times))), earlierParts);

        static double Span(Runs side) => side.Range(side.Count - 1).To - side.Range(0).From + 1;
    }

    private static List<Stretch> Means(LinearModel side, Runs runs, int leastSize, double offset, double level)
    {
        var means = new List<Stretch>(runs.Count);
        for (int run = 0; run < runs.Count; run++)
        {
            if (side.MeanIn(runs, run, leastSize) is var (excess, variance))
                means.Add(
                    new(
                        runs.Range(run).From,
                        runs.Range(run).To,
                        offset + excess,
                        variance,
                        runs.SizeIn(run, side.Variables[0].Blocks!),
                        level
                    )
                );
        }
        return means;
    }

    /// <summary>The blocks within each seventh show how much the difference varies.</summary>
    private static Stretches? AgainstStages(Roles roles, Runs runs)
    {
        var blocks = SharedBlocks(roles, runs, out var sizes);
        var (sevenths, scatter, degrees) = (new List<Stretch>(), 0.0, 0);
        double whole = blocks.Sum(block => block.Weight),
            cumulative = 0;
        int[] parts =
        [
            .. blocks.Select(block => Runs.PartOf(Parts, cumulative += block.Weight / whole, block.Weight / whole)),
        ];
        for (int first = 0, count; first < blocks.Count; first += count)
        {
            count = Array.LastIndexOf(parts, parts[first]) + 1 - first;
            var (own, ownSizes) = (blocks.GetRange(first, count), sizes.GetRange(first, count));
            if (Enumerable.Range(0, ownSizes[0].Length).Any(i => ownSizes.Sum(counts => counts[i]) < LeastSize))
                continue;
            sevenths.Add(Joined(own));
            (scatter, degrees) = (scatter + Scatter(own, sevenths[^1].Excess), degrees + count - 1);
        }
        return degrees < LeastMeans
            ? null
            : new(
                sevenths.ConvertAll(each =>
                    each with
                    {
                        Variance = Math.Max(each.Variance, scatter / degrees / each.Weight),
                    }
                ),
                blocks,
                degrees
            );
    }
}
