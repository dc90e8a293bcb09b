using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using MathNet.Numerics;

namespace ConvStat.Criteria.Baselines;

/// <summary>
/// Did values far beyond the baseline's 99th percentile become more common? An outage of an hour, or a few requests that
/// hang, move neither a percentile nor the typical value. The two counts are compared by an exact test.
/// </summary>
internal sealed class SurgeCriterion(PeriodPair pair, Allowance allowance) : Criterion
{
    private const double Percentile = 0.99;

    /// <summary>A surge matters only where it adds this share to the side's mean.</summary>
    private const double LeastAdded = 0.2;

    /// <summary>A limit lies at least a few steps beyond the percentile, so that a flag or a small count has no surges.</summary>
    private const double LeastSteps = 10;

    /// <summary>The limits, as multiples of that percentile.</summary>
    private static readonly double[] Factors = [1.5, 6];

    private readonly Dictionary<Direction, List<Counted>> counted = [];

    public override CriterionName Name => CriterionName.Surge;

    public override TestStatistic Test(Direction[] directions) => new(0, 0, PValue(directions));

    public double PValue(Direction[] directions) =>
        Math.Min(
            1,
            directions.Length
                * directions.Min(direction =>
                    Counts(direction).Select(each => Counts(direction).Count * each.PValue).DefaultIfEmpty(1).Min()
                )
        );

    /// <summary>Of the limits that show the surge, the furthest, since its words are the more telling.</summary>
    public override Fact? Evidence(Direction[] directions, double alpha)
    {
        var all = directions.SelectMany(Counts).OrderBy(each => each.PValue).ToList();
        var shown = all.Where(each =>
                each.PValue * all.Count < alpha && 2 * each.Surge.Own.Count >= all[0].Surge.Own.Count
            )
            .OrderBy(each => each.Surge.Other.Count)
            .DefaultIfEmpty(all[0])
            .First();
        var extent = SurgeDates.Of(shown.Variable, shown.Surge);
        return shown.Surge with
        {
            Episode = extent?.ToEpisode(
                pair.Now.Kind,
                MeanDifference.Of(pair.Now.Side.During(extent.Covers) ?? pair.Now.Side, pair.Baseline.Side)
            ),
        };
    }

    /// <summary>The observations beyond a limit: their number, and how far they take the mean from a middle value.</summary>
    private static (long Count, double Added) Beyond(Variable variable, int sign, double limit, double middle)
    {
        var (count, added, least) = (0L, 0.0, (double)variable.Values[0]);
        for (int j = sign > 0 ? variable.Values.Length - 1 : 0; j >= 0 && j < variable.Values.Length; j -= sign)
        {
            double value = least + variable.AboveLeast[j];
            if (sign * value <= sign * limit)
                break;
            (count, added) = (count + variable.Counts![j], added + variable.Probabilities[j] * sign * (value - middle));
        }

        return (count, added);
    }

    private List<Counted> Counts(Direction direction) =>
        counted.TryGetValue(direction, out var known)
            ? known
            : counted[direction] = [
                .. from version in pair.Versions((int)direction)
                where version.Now.Side.Variables.Count == version.Baseline.Side.Variables.Count
                from i in Enumerable.Range(0, version.Now.Side.Variables.Count)
                from factor in Factors
                select Count(version, i, direction, factor),
            ];

    private Counted Count(PeriodPair version, int index, Direction direction, double factor)
    {
        var (side, sign) = (version.Baseline.Side, (int)direction);
        var (now, before) = (version.Now.Side.Variables[index], side.Variables[index]);
        double middle = (double)before.Quantile(0.5),
            edge = (double)before.Quantile(sign > 0 ? Percentile : 1 - Percentile);
        double unit =
            LeastSteps * (double)RoundingError.Step([now, before])
            + (before.Values[0] < 0 ? Math.Abs(edge - middle) : 0);
        double level =
            VariableLevels.Log((edge + sign * allowance.Room(edge)) / unit)
            + sign * (Math.Log(factor) + version.UsualRise(sign));

        // The limit is rounded, so that a verdict can give it exactly.
        double limit = Decimals.ToDigits(unit * Math.Sinh(level), 2);
        var (own, other) = (Beyond(now, sign, limit, middle), Beyond(before, sign, limit, middle));
        double size = Math.Max(Math.Abs(side.Mean), side.Least < 0 ? Math.Sqrt(side.Variance) : 0);

        // Given their sum, the later count is binomial if nothing has changed.
        double p =
            own.Count > 0 && own.Added - other.Added > Math.Max(LeastAdded * size, allowance.Room(side.Mean))
                ? SpecialFunctions.BetaRegularized(
                    own.Count,
                    other.Count + 1.0,
                    now.Size / ((double)now.Size + before.Size)
                )
                : 1;
        return new(
            p,
            now,
            new(
                null,
                side.Variables.Count > 1 ? now.Name : null,
                direction,
                limit,
                (own.Count, now.Size),
                (other.Count, before.Size),
                WithoutIncidents: version != pair
            )
        );
    }

    private sealed record Counted(double PValue, Variable Variable, Surge Surge);
}
