using ConvStat.Check.State;
using ConvStat.Data.Rows;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Results;
using ConvStat.Samples;
using ConvStat.Series;
using ConvStat.Testing;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>The three ways in which a baseline changes: a first one is made, one is accepted in place of another, and one grows.</summary>
internal sealed class Adoption(CheckSettings settings, Formula total, FleetPeriod fleet)
{
    /// <summary>A week of logs falls a little short of seven days, and is still a week.</summary>
    private const double NearlyAll = 0.95;

    public bool IsLearning(GroupState state, Coverage covered) =>
        Math.Max(state.Learns > 0 ? 0 : state.Watched, covered.End - covered.Start)
        < NearlyAll * Math.Max(settings.Learn, state.Learns);

    /// <param name="data">The part of the group's data that becomes its baseline.</param>
    /// <param name="before">The baseline that it replaces, if there is one that can be read.</param>
    public GroupOutcome Adopt(GroupOutcome group, NewData data, SideModel? before)
    {
        var now = data.Group.Bind(total)[0];
        bool isPart = data != group.Data;
        long span = data.Coverage.End - data.Coverage.Start,
            ofOthers = fleet.OfOthers(group.Data!)?.Length ?? 0,
            usual = Math.Min(
                UnixTime.Week,
                Math.Max(ofOthers, group.BaselineDates is { } dates ? dates.End - dates.Start : 0)
            );

        // A few hours cannot stand for the week that the other groups have, or that this one had. The baseline then grows.
        var state = new GroupState(
            StoredGroup.Of(group.Label, data.Group.Separate()),
            new([
                .. TimeRanges.Until(group.Data!.Coverage.Start - 1).All.Where(_ => group.Next is null),
                .. group.Next?.Seen.All ?? [],
            ])
        )
        {
            Watched = isPart ? span : Math.Max(span, ofOthers),
            Learns = span < (before is null ? 0.5 : NearlyAll - 0.1) * usual ? usual : 0,
        };
        AutomaticStep.Run([now], (sides, _) => FarOutliers.GridOf(sides, sides));
        if (!IsLearning(state, data.Coverage))
            CheckFitForBaseline(now);
        group = group with { Next = state, Change = group.Next is null ? BaselineChange.New : BaselineChange.Replaced };
        group = before is null
            ? group.And(
                RemarkKind.Note,
                $"It has a new baseline, from {TextFormat.Time(data.Coverage.Start)} to {TextFormat.Time(data.Coverage.End)}."
            )
            : Accepted(group, Roles.Of(now, before), isPart ? $" since {TextFormat.Time(data.Coverage.Start)}" : "");
        var own = Usual.Of(now, settings.Worse);
        return group.And(
            RemarkKind.Caution,
            Incidents.Worst(own, own.Hours) is { When: var when }
                ? $"The baseline seems to hold an incident, between {TextFormat.Time(when.From)} and {TextFormat.Time(when.To)}. Later runs allow for it, but a baseline without one would show more."
                : null
        );
    }

    /// <summary>Adds the new data to a baseline that is still growing.</summary>
    public GroupState Grown(GroupState state, GroupOutcome group)
    {
        var joined = state.Baseline.Read();
        if (!IsLearning(state, group.BaselineDates!))
            return state;
        joined.Add(group.Data!.Group);
        return state with
        {
            Baseline = StoredGroup.Of(state.Label, joined.Separate()),
            Watched = Math.Max(state.Watched, group.Data.Coverage.End - group.BaselineDates!.Start),
        };
    }

    /// <summary>A baseline from before -Failure was given takes the first failures that it sees.</summary>
    public static GroupOutcome WithFailures(GroupOutcome group, DiscreteSample failures) =>
        (
            group.Change == BaselineChange.Growing
                ? group
                : group with
                {
                    Next = group.Next! with
                    {
                        Baseline = new(
                            group.Label,
                            [.. group.Next.Baseline.Samples, .. StoredGroup.Of(group.Label, [failures]).Samples]
                        ),
                    },
                    Change = BaselineChange.Growing,
                }
        ).And(
            RemarkKind.Caution,
            $"Its baseline had no failures to compare with, and has taken those of this period: {TextFormat.Percent(failures.Mean!.Value)} of its requests."
        );

    /// <summary>A baseline stays, so one that no test could use must not be kept.</summary>
    private static void CheckFitForBaseline(SideModel side)
    {
        BlockUse.Find([side], method: null);
        if (side.Variables.FirstOrDefault(variable => variable.Size < TestResultData.LeastObservations) is { } tiny)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"'{tiny.Name}' has only {TextFormat.Counted(tiny.Size, "observation")}, too few for a baseline. Collect more, or give -Learn to let it grow."
            );
    }

    private GroupOutcome Accepted(GroupOutcome group, Roles roles, string since)
    {
        var (before, after, _, _) = PeriodScan
            .OfValues(roles, Memory.None, Allowance.None, settings.Worse)
            .Typical(settings.Options.Alpha);
        string word = Vocabulary.Comparative(after > before, settings.AreTimes(roles.Unit)),
            change = before <= 0 || after <= 0 ? word
            : Math.Max(after / before, before / after) is >= 1.95 and var times
                ? $"{TextFormat.Number(times, 2)} times {word}"
            : $"{TextFormat.Percent(Math.Round(Math.Abs(after / before - 1), 2))} {word}";
        return (group with { Typical = (before, after, roles.Unit) }).And(
            RemarkKind.Note,
            $"Its data{since} were accepted. They are {change} than the baseline that they replace: typically {TimeUnits.Readable(after, roles.Unit)} against {TimeUnits.Readable(before, roles.Unit)}."
        );
    }
}
