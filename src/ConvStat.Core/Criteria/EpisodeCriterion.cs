using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;

namespace ConvStat.Criteria;

/// <summary>
/// Does a total stand apart from its stages for a part of the period? To the jackknife such a change looks like one long
/// burst, so the larger it is, the better it hides from the test of the whole period. The means are compared as they are,
/// and again with far outliers capped, since one timeout moves a mean by more than a missing stage does.
/// </summary>
internal sealed class EpisodeCriterion : Criterion
{
    private readonly List<(Sevenths Sevenths, Roles Roles, decimal? Ceiling)> versions = [];
    private readonly BlockKind kind;

    private EpisodeCriterion(SideEstimates sides, Runs runs)
    {
        kind = runs.Kind;
        if (Add(sides.Roles, null) && OnlyAdd(sides.Roles) && FarOutliers.Ceiling(sides.Roles) is { } ceiling)
            Add(sides.Roles.WithTermsAtMost(ceiling), ceiling);

        bool Add(Roles roles, decimal? cap)
        {
            var sevenths = new Sevenths(roles, runs, (double)sides.Comparison.Grid.Step, sides.Allowance);
            if (!sevenths.IsEmpty)
                versions.Add((sevenths, roles, cap));
            return !sevenths.IsEmpty;
        }
    }

    public override CriterionName Name => CriterionName.Episode;

    /// <returns>Null where the samples are too small to judge a part of the period.</returns>
    public static EpisodeCriterion? For(SideEstimates sides, Runs runs) =>
        new EpisodeCriterion(sides, runs) is { versions.Count: > 0 } criterion ? criterion : null;

    public override TestStatistic Test(Direction[] directions) => new(0, 0, PValue(directions));

    public double PValue(Direction[] directions) =>
        Math.Min(1, versions.Count * versions.Min(each => each.Sevenths.PValue(Among(directions, each.Ceiling))));

    public override Fact? Evidence(Direction[] directions, double alpha)
    {
        var (sevenths, roles, ceiling) = versions
            .OrderBy(each => versions.Count * each.Sevenths.PValue(Among(directions, each.Ceiling)) >= alpha)
            .First();
        return sevenths.Find(Among(directions, ceiling), alpha) is var (extent, excess)
            ? new StageExcess(extent.ToEpisode(kind, roles.Sign * excess), excess, roles.Reference.Mean, ceiling)
            : new StageExcess(null, MeanDifference.Of(roles.Subject, roles.Reference), roles.Reference.Mean, ceiling);
    }

    /// <summary>Whether the sides are one total and stages that can only add to it.</summary>
    private static bool OnlyAdd(Roles roles) =>
        roles is { Subject: { Variables.Count: 1, Constant: 0 }, Reference.Constant: >= 0 }
        && roles.Reference.Variables.All(stage => stage.Values[0] >= 0);

    /// <summary>Capped stages can add up to more than their capped total, but never to less. So only a higher total counts.</summary>
    private static Direction[] Among(Direction[] directions, decimal? ceiling) =>
        ceiling is null ? directions : Array.FindAll(directions, each => each == Direction.Higher);
}
