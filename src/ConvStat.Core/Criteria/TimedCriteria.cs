using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Series;

namespace ConvStat.Criteria;

/// <summary>Did the typical value lie beyond its baseline's for a stretch of days?</summary>
internal sealed class LevelCriterion(Func<Direction, PeriodScan> scan) : Criterion
{
    public override CriterionName Name => CriterionName.Level;

    public override TestStatistic Test(Direction[] directions) =>
        Best(directions, direction => scan(direction).Rise.Test).Test;

    public override Fact? Evidence(Direction[] directions, double alpha) =>
        scan(Best(directions, direction => scan(direction).Rise.Test).Direction).Describe();
}

/// <summary>Did values far beyond the baseline's usual ones become more common, for good or in an incident?</summary>
internal sealed class SurgeCriterion(Func<Direction, PeriodScan> scan) : Criterion
{
    public override CriterionName Name => CriterionName.Surge;

    public override TestStatistic Test(Direction[] directions) =>
        Best(directions, direction => scan(direction).Incidents.Test).Test;

    public override Fact? Evidence(Direction[] directions, double alpha) =>
        scan(Best(directions, direction => scan(direction).Incidents.Test).Direction).Incidents.Describe();
}

/// <summary>
/// Named percentiles of a period that is short beside its baseline. An hour's or a day's differ from a week's on the
/// healthiest host, so they count only where the period is also unusual for its time of day.
/// </summary>
internal sealed class ShortPeriodCriterion(Criterion named, Roles roles) : Criterion
{
    public override CriterionName Name => named.Name;

    public override IEnumerable<(AllowanceCheck, StudentT)> Checks => named.Checks;

    public override TestStatistic Test(Direction[] directions)
    {
        var test = named.Test(directions);
        double unusual = Best(directions, direction =>
            PeriodScan.OfValues(roles, Memory.None, Allowance.None, direction) is var scan
            && scan.Rise.Test.PValue < scan.Incidents.Test.PValue
                ? scan.Rise.Test
                : scan.Incidents.Test
        ).Test.PValue;
        return test with { PValue = Math.Max(test.PValue, Math.Min(1, 2 * unusual)) };
    }

    public override Fact? Evidence(Direction[] directions, double alpha) => named.Evidence(directions, alpha);
}
