using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Series;

/// <summary>A range of time or of rows, and how far the subject lies above the reference in it.</summary>
/// <param name="Weight">About the number of observations that it is worth.</param>
/// <param name="Level">The reference's value.</param>
internal readonly record struct Stretch(long From, long To, double Excess, double Variance, double Weight, double Level)
{
    /// <summary>The runs are joined until the smallest sample has about this many observations in each.</summary>
    private const int LeastInRun = 6;

    /// <summary>The finest runs in which most stretches hold every variable.</summary>
    public static Runs SharedRuns(Roles roles, Runs runs) =>
        (int)Math.Min(BlockWidths.MostInOrder, roles.Variables.Min(variable => variable.Size) / LeastInRun) is var most
        && most < runs.Blocks.Count
            ? runs.Blocks.Joined(Math.Max(most, runs.Count))
            : runs.Blocks;

    public long Middle => From + (To - From) / 2;

    /// <summary>The sides' means in each block that holds every variable. Both then met the same load.</summary>
    /// <param name="sizes">For each of those blocks, each variable's number of observations.</param>
    public static List<Stretch> SharedBlocks(Roles roles, Runs runs, out List<long[]> sizes)
    {
        Variable[] variables = [.. roles.Subject.Variables, .. roles.Reference.Variables];
        var blocks = new List<Stretch>(runs.Count);
        var (whole, level) = (roles.Subject.MeanAbove(roles.Reference), roles.Reference.Mean);
        sizes = new(runs.Count);
        for (int run = 0; run < runs.Count; run++)
        {
            if (roles.Subject.MeanIn(runs, run) is not { } own || roles.Reference.MeanIn(runs, run) is not { } other)
                continue;
            var (counts, inverse) = (new long[variables.Length], 0.0);
            for (int i = 0; i < counts.Length; i++)
                inverse += 1.0 / (counts[i] = runs.SizeIn(run, variables[i].Blocks!));
            sizes.Add(counts);
            var (from, to) = runs.Range(run);
            blocks.Add(
                new(
                    from,
                    to,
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
            weight += block.Weight;
            excess += block.Weight * block.Excess;
            variance += block.Weight * block.Weight * block.Variance;
            level += block.Weight * block.Level;
        }

        return new(blocks[0].From, blocks[^1].To, excess / weight, variance / weight / weight, weight, level / weight);
    }

    /// <summary>The weighted sum of the squares by which some blocks differ from their mean.</summary>
    public static double Scatter(List<Stretch> blocks, double mean) =>
        blocks.Sum(block => block.Weight * (block.Excess - mean) * (block.Excess - mean));
}
