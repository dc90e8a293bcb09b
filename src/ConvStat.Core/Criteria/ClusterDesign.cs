using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Criteria;

/// <summary>One cluster that holds every variable, with the sides as its own rows give them.</summary>
internal sealed record Replicate(string? Label, Roles Sides)
{
    public double Difference => MeanDifference.Of(Sides.Left, Sides.Right);
}

/// <summary>
/// Clusters as the observations. Replicate experiments each give one difference of the sides, so a term of one is never
/// added to a term of another. Where each cluster holds one variable, as the forks of a benchmark do, each gives one mean.
/// </summary>
/// <param name="Replicates">None where each cluster holds one variable.</param>
/// <param name="LeftOut">The number of clusters that lack a variable, beside the replicates.</param>
internal sealed record ClusterDesign(MeanDifference Mean, List<Replicate> Replicates, int LeftOut = 0)
{
    /// <summary>Whether there are just two experiments, whose difference says next to nothing about a third.</summary>
    public bool IsPair => Replicates.Count == 2;

    /// <returns>Null for any other design, in which the jackknife allows for the clusters.</returns>
    public static ClusterDesign? Of(Comparison comparison, Roles roles)
    {
        List<Variable> sampled = [.. roles.Variables.Where(variable => variable.Size > 0)];
        if (
            comparison is not { Noise.Runs: { Kind: BlockKind.Cluster } runs, Fitted: null }
            || comparison.Grid is { OpenEnd: not null, IsInfinite: false }
            || sampled.Count < 2
        )
            return null;
        var held = Enumerable
            .Range(0, runs.Count)
            .ToLookup(run => sampled.Count(variable => runs.SizeIn(run, variable.Blocks!) > 0));
        List<int> whole = [.. held[sampled.Count]];
        if (
            whole.Count >= 2
            && sampled.TrueForAll(variable => 2 * whole.Sum(run => runs.SizeIn(run, variable.Blocks!)) >= variable.Size)
        )
        {
            var replicates = whole.ConvertAll(run => In(roles, runs.Range(run)));
            return new(OfReplicates(replicates, roles, comparison), replicates, runs.Count - whole.Count);
        }

        return held[1].Count() == runs.Count && OfSeparateClusters(roles, runs) is { Variance: > 0 } mean
            ? new(mean, [])
            : null;
    }

    /// <summary>The mean of some observations, with its variance.</summary>
    public static MeanDifference Average(IReadOnlyList<double> values)
    {
        double mean = values.Average();
        return new(
            mean,
            values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1) / values.Count,
            values.Count - 1
        );
    }

    private static Replicate In(Roles roles, (long From, long To) keys)
    {
        string? label =
            keys.From != keys.To
                ? null
                : roles
                    .Left.Samples.Concat(roles.Right.Samples)
                    .Select(sample =>
                        sample.Noticed.ClusterLabels.TryGetValue(keys.From, out string? known) ? known : null
                    )
                    .FirstOrDefault(known => known is not null);
        return new(label, roles with { Left = Part(roles.Left), Right = Part(roles.Right) });

        SideModel Part(SideModel side) =>
            side.Variables[0].Size == 0 ? side : side.During((from, to) => from >= keys.From && to <= keys.To)!;
    }

    /// <summary>The t test on the differences. Two experiments, or differences that are all alike, have only their rows to go by.</summary>
    private static MeanDifference OfReplicates(List<Replicate> replicates, Roles roles, Comparison comparison)
    {
        var between = Average(replicates.ConvertAll(each => each.Difference));
        if (replicates.Count > 2 && between.Variance > 1e-20 * Math.Pow((double)comparison.Grid.Step, 2))
            return between;
        var within = replicates.ConvertAll(each => MeanDifference.Estimate(each.Sides.Left, each.Sides.Right, null));
        var rows = within.Exists(each => each.Variance is null)
            ? between
            : MeanDifference.Welch(
                between.Value,
                within.ConvertAll(each => (each.Variance!.Value / within.Count / within.Count, each.Degrees))
            );
        return rows.Guarded(roles, comparison.Sizes, (double)comparison.Grid.Step);
    }

    /// <summary>Welch's test on the clusters' means.</summary>
    private static MeanDifference OfSeparateClusters(Roles roles, Runs runs)
    {
        var parts = (
            from side in new[] { (Model: roles.Left, Sign: 1), (Model: roles.Right, Sign: -1) }
            from variable in side.Model.Influences.Variables
            where variable.Size > 0
            let clusters = Enumerable
                .Range(0, runs.Count)
                .Select(run => variable.In(runs, run))
                .Where(own => own.Count > 0)
            select Average([.. clusters.Select(own => side.Sign * own.Sum / own.Count)])
        ).ToList();
        return MeanDifference.Welch(
            MeanDifference.Of(roles.Left, roles.Right) + parts.Sum(part => part.Value),
            parts.ConvertAll(part => (part.Variance!.Value, part.Degrees))
        );
    }
}
