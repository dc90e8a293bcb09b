using ConvStat.Check.State;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Results;
using ConvStat.Series;
using ConvStat.Testing;
using ConvStat.Verdicts;

namespace ConvStat.Check.Judging;

/// <summary>The three ways in which a baseline changes: a first one is made, one is accepted in place of another, and one grows.</summary>
internal sealed class BaselineUpdate(CheckSettings settings, FleetPeriod fleet)
{
    /// <summary>A week of logs falls a little short of seven days, and is still a week.</summary>
    private const double NearlyAll = 0.95;

    public bool IsLearning(Baseline baseline, Coverage covered) =>
        Math.Max(baseline.Learns > 0 ? 0 : baseline.Watched, covered.End - covered.Start)
        < NearlyAll * Math.Max(settings.Learn, baseline.Learns);

    /// <summary>Makes the new data the baseline, after comparing them with the one that they replace.</summary>
    public void Adopt(GroupCheck check, SideModel now, SideModel? before)
    {
        var data = check.Data!;
        long span = data.Coverage.End - data.Coverage.Start,
            usual = Math.Max(
                fleet.OfOthers(data)?.Length ?? 0,
                check.BaselineDates is { } dates ? dates.End - dates.Start : 0
            );

        // A few hours cannot stand for the week that the other groups have, or that this one had. The baseline then grows.
        var baseline = Baseline.Of(data.Group) with
        {
            SeenUntil = data.Coverage.End,
            Watched = Math.Max(span, fleet.OfOthers(data)?.Length ?? 0),
            Learns = 2 * span < usual ? Math.Min(usual, UnixTime.Week) : 0,
        };
        FarOutliers.GridOf([now], [now]);
        if (!IsLearning(baseline, data.Coverage))
            CheckFitForBaseline(now);
        (check.WasAccepted, check.Baseline, check.HasNewBaseline) = (check.Baseline is not null, baseline, true);
        check.Notes.Add(
            before is null
                ? $"It has a new baseline, from {TextFormat.Time(data.Coverage.Start)} to {TextFormat.Time(data.Coverage.End)}."
                : Accepted(check, Roles.Of(now, before))
        );
        if (
            PeriodScan.OfValues(new(now, now), Memory.None, Allowance.None, settings.Worse) is var scan
            && Incidents.Worst(scan.Usual, scan.Hours) is not { When: var when }
        )
            return;
        check.Notes.Add(
            $"The baseline seems to hold an incident, between {TextFormat.Time(when.From)} and {TextFormat.Time(when.To)}. Later runs allow for it, but a baseline without one would show more."
        );
        check.Warnings.Add(check.Notes[^1]);
    }

    /// <summary>Adds the new data to a baseline that is still growing.</summary>
    public static void Grow(GroupCheck check)
    {
        var (baseline, data) = (check.Baseline!, check.Data!);
        var joined = baseline.Read();
        joined.Add(data.Group);
        check.Baseline = baseline with
        {
            Samples = Baseline.Of(joined).Samples,
            Watched = Math.Max(baseline.Watched, data.Coverage.End - check.BaselineDates!.Start),
        };
    }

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

    private string Accepted(GroupCheck check, Roles roles)
    {
        var (before, after, _, _) = PeriodScan
            .OfValues(roles, Memory.None, Allowance.None, settings.Worse)
            .Typical(0.05);
        check.Typical = (before, after, roles.Unit);
        string word = Vocabulary.Comparative(after > before, settings.AreTimes(roles.Unit)),
            unit = roles.Unit is null ? "" : $" {roles.Unit}",
            change = before <= 0 || after <= 0 ? word
            : Math.Max(after / before, before / after) is >= 1.95 and var times
                ? $"{TextFormat.Number(times, 2)} times {word}"
            : $"{TextFormat.Percent(Math.Round(Math.Abs(after / before - 1), 2))} {word}";
        return $"Its data were accepted. They are {change} than the baseline that they replace: typically {Vocabulary.Number(after)}{unit} against {Vocabulary.Number(before)}{unit}.";
    }
}
