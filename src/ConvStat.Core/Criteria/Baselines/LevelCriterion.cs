using ConvStat.Findings;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;

namespace ConvStat.Criteria.Baselines;

/// <summary>Did the typical value lie beyond its baseline's for a run of days?</summary>
internal sealed class LevelCriterion(PeriodPair pair, Allowance allowance) : Criterion
{
    private readonly Dictionary<Direction, DailyLevels[]> tested = [];

    public override CriterionName Name => CriterionName.Level;

    public override TestStatistic Test(Direction[] directions) => new(0, 0, PValue(directions));

    public double PValue(Direction[] directions) =>
        Math.Min(1, directions.Length * directions.Min(direction => Tests(direction).Length * Best(direction).PValue));

    public override Fact? Evidence(Direction[] directions, double alpha) =>
        directions.Select(Best).OrderBy(test => test.PValue).First().Describe();

    /// <summary>The test that has the smallest p-value in a direction, with the baseline's incidents or without them.</summary>
    public DailyLevels Best(Direction direction) =>
        Tests(direction).OrderBy(test => !test.CanJudge).ThenBy(test => test.PValue).First();

    private DailyLevels[] Tests(Direction direction) =>
        tested.TryGetValue(direction, out var known)
            ? known
            : tested[direction] = Array.ConvertAll(pair.Versions((int)direction), version => new DailyLevels(
                version,
                (int)direction,
                allowance
            ));
}
