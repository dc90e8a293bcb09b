using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;
using ConvStat.Series;

namespace ConvStat.Criteria;

/// <summary>
/// Does a total stand apart from its stages for a part of the period? To the jackknife such a change looks like one long
/// burst, so the larger it is, the better it hides from the test of the whole period. The means are compared as they are,
/// and again with far outliers capped, since one timeout moves a mean by more than a missing stage does.
/// </summary>
internal sealed class EpisodeCriterion(List<(MissingTime Series, decimal? Ceiling)> versions) : Criterion
{
    public override CriterionName Name => CriterionName.Episode;

    /// <returns>Null where the samples are too small to judge a part of the period.</returns>
    public static EpisodeCriterion? For(SideEstimates sides, Runs runs)
    {
        var (roles, whole) = (sides.Roles, new MissingTime(sides.Roles, runs, sides.Allowance, sides.Step));
        return whole.IsEmpty ? null
            : OnlyAdd(roles) && FarOutliers.Ceiling(roles) is { } ceiling
                ? new([
                    (whole, null),
                    (new(roles.WithTermsAtMost(ceiling), runs, sides.Allowance, sides.Step), ceiling),
                ])
            : new([(whole, null)]);
    }

    public override TestStatistic Test(Direction[] directions) =>
        versions.Select(version => Find(version, directions).Test).OrderBy(test => test.PValue).First();

    public override Fact? Evidence(Direction[] directions, double alpha)
    {
        var version = versions.OrderBy(each => Find(each, directions).Test.PValue >= alpha).First();
        var (when, excess) = version.Series.Describe(Find(version, directions).Direction);
        return new StageExcess(when, excess, version.Ceiling);
    }

    /// <summary>Whether the sides are one total and stages that can only add to it.</summary>
    private static bool OnlyAdd(Roles roles) =>
        roles is { Subject: { Variables.Count: 1, Constant: 0 }, Reference.Constant: >= 0 }
        && roles.Reference.Variables.All(stage => stage.Values[0] >= 0);

    /// <summary>Capped stages can add up to more than their capped total, but never to less. So there only a higher total counts.</summary>
    private (TestStatistic Test, Direction Direction) Find(
        (MissingTime Series, decimal? Ceiling) version,
        Direction[] directions
    ) =>
        Best(directions, direction =>
            version.Ceiling is not null && direction == Direction.Lower
                ? TestStatistic.NothingToTest
                : version.Series.Find(direction).Test.AmongOthers(versions.Count)
        );
}
