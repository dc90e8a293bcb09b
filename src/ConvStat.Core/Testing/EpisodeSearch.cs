using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;

namespace ConvStat.Testing;

/// <summary>What the sevenths of a period show.</summary>
/// <param name="Episode">Null where they all stand out.</param>
/// <param name="Capped">The sides with their far outliers capped, where it took that to see it.</param>
internal sealed record EpisodeFinding(Episode? Episode, CappedSides? Capped);

/// <summary>
/// Judges the sevenths as they are, and again with far outliers capped. One timeout moves a seventh's mean by more
/// than a large slowdown does, and would hide it. The two looks share alpha.
/// </summary>
internal sealed class EpisodeSearch
{
    private readonly List<(EpisodeTest Test, Stretches Stretches, CappedSides? Capped)> looks = [];
    private readonly Roles roles;

    public EpisodeSearch(Roles roles, Runs runs, double step, Allowance allowance)
    {
        this.roles = roles;
        if (Look(null) && (roles.Right.IsBaseline || AreTimes(roles)) && FarOutliers.Ceiling(roles) is { } most)
            Look(new(roles, most));

        bool Look(CappedSides? capped)
        {
            if (Stretches.Of(capped?.Roles ?? roles, runs) is not { } stretches)
                return false;
            looks.Add((new(stretches, step, allowance), stretches, capped));
            return true;
        }
    }

    /// <returns>Null where the sides have nothing to judge a seventh by.</returns>
    public double? PValue(Direction[] directions) =>
        looks.Count == 0
            ? null
            : Math.Min(
                1,
                looks.Count
                    * looks.Min(look =>
                        Among(directions, look.Capped) is { Length: > 0 } own ? look.Test.PValue(own) : 1
                    )
            );

    /// <returns>Null where no seventh stands out.</returns>
    public EpisodeFinding? Find(Direction[] directions, double alpha)
    {
        foreach (var (test, stretches, capped) in looks)
        {
            if (
                Among(directions, capped) is { Length: > 0 } own
                && test.Find(own, alpha / looks.Count) is var (sign, range)
            )
                return new(range is { } some ? EpisodeEdges.Of(stretches, some, sign, roles) : null, capped);
        }
        return null;
    }

    /// <summary>Whether the sides are one total and stages that can only add to it.</summary>
    private static bool AreTimes(Roles roles) =>
        roles is { Subject: { Variables.Count: 1, Constant: 0 }, Reference.Constant: >= 0 }
        && roles.Reference.Variables.All(stage => stage.Values[0] >= 0);

    /// <summary>Capped stages can add up to more than their capped total, but never to less. So only a higher total counts.</summary>
    private Direction[] Among(Direction[] directions, CappedSides? capped) =>
        capped is null || roles.Right.IsBaseline
            ? directions
            : Array.FindAll(directions, each => each == Direction.Higher);
}
