using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Results;
using ConvStat.Series;

namespace ConvStat.Check.Judging;

/// <summary>The signs that a group is broken although no test rejects. Each gives a sentence, or null.</summary>
internal static class Plausibility
{
    /// <summary>No tuning makes a service this many times better. Requests that fail at once do.</summary>
    private const double TooGood = 5;

    private const double LostTraffic = 20;

    /// <summary>The rise in the share of missing totals that is suspect. Load balancers log timeouts without a time.</summary>
    private const double MoreMissing = 0.1;

    /// <summary>A group has ended early where it lacks this share of the others' period.</summary>
    private const double EarlyEnd = 0.25;

    /// <summary>An amount of this many times the 99th percentile lets any change pass.</summary>
    private const int Swallows = 10;

    public static string? Silence(long since, FleetPeriod fleet, Traffic? traffic) =>
        fleet.End is { } end && traffic?.IsUnusualSilence(since + 1, end) == false && end > since
            ? null
            : $"It has sent no new data since {TextFormat.Time(since)}.";

    public static string? Shortfall(NewData data, FleetPeriod fleet, Traffic traffic)
    {
        if (fleet.OfOthers(data) is not var (end, length))
            return null;
        var own = data.Coverage;
        if (end - own.End > EarlyEnd * length && length > 0 && traffic.IsUnusualSilence(own.End + 1, end))
            return $"Its data end at {TextFormat.Time(own.End)}, {Coverage.Words(end - own.End)} before those of most other groups. Find out whether it stopped, or its logs lag.";
        return 2 * own.Length < length && traffic.Expected(end - length, end) > 2 * data.Observations + LostTraffic
            ? $"Its new data cover only {Coverage.Words(own.Length)}, under half of the {Coverage.Words(length)} of most other groups. Find out why its logs are incomplete."
            : null;
    }

    /// <summary>One group whose rows lie in the future, where those of the others do not.</summary>
    public static string? AheadOfClock(NewData data, FleetPeriod fleet) =>
        fleet.Now + UnixTime.Day is var tomorrow
        && data.Coverage.End > tomorrow
        && fleet.OfOthers(data)?.End <= tomorrow
            ? "Its last rows are dated in the future. Check the clock of the host that wrote them, and -TimeZone."
            : null;

    /// <summary>A few rows are all that a nightly job ever has. From a busy host they show nothing.</summary>
    public static string? TooFew(NewData data, Traffic traffic) =>
        data.Observations < TestResultData.LeastObservations && traffic.RowsPerDay >= TestResultData.LeastObservations
            ? $"There are too few data to tell: it has only {TextFormat.Counted(data.Observations, "new observation")}. Check that its logs still arrive, or run the check less often."
            : null;

    public static string? TrafficLoss(NewData data, Traffic traffic) =>
        traffic.Expected(data.Coverage.Start, data.Coverage.End) is var expected
        && LostTraffic * data.Observations <= expected
            ? $"Its traffic has nearly stopped: it has {TextFormat.Counted(data.Observations, "observation")}, where its baseline has about {TextFormat.Count(expected)}."
            : null;

    public static string? MissingTotals(SideModel now, SideModel before) =>
        (Now: Lacking(now), Before: Lacking(before)) is var share && share.Now - share.Before >= MoreMissing - 1e-9
            ? $"{TextFormat.Percent(share.Now)} of its totals are missing, against {TextFormat.Percent(share.Before)} in the baseline. Requests that time out are often logged that way."
            : null;

    public static string? TooGoodToBeTrue(TypicalValues typical, Direction worse, Func<double, string> amount) =>
        typical is { Expected.Low: > 0, AreApart: true }
        && (
            worse == Direction.Higher
                ? TooGood * typical.After <= typical.Expected.Low
                : typical.After >= TooGood * typical.Expected.High
        )
            ? $"Its typical value went from {amount(typical.Before)} to {amount(typical.After)}, which is too good to be true. Check whether its requests fail at once, or the log's unit has changed."
            : null;

    public static string? UnprovedDoubling(
        TypicalValues typical,
        Allowance allowance,
        Direction worse,
        Func<double, string> amount
    )
    {
        var (low, high) = typical.Expected;
        bool isDoubled =
            worse == Direction.Higher
                ? high > 0 && typical.After >= high + Math.Max(high, 2 * allowance.Room(high))
                : low > 0 && typical.After <= low - Math.Max(low / 2, 1.5 * allowance.Room(low));
        return isDoubled && typical.AreApart
            ? $"Its typical value went from {amount(typical.Before)} to {amount(typical.After)}, but the data are too few or too uneven to prove a change."
            : null;
    }

    /// <summary>Without a unit a duration counts in milliseconds, which in a log of seconds would let everything pass.</summary>
    public static string? AllowanceTooWide(Allowance? within, SideModel side)
    {
        decimal high = side.Variables.Sum(variable => Math.Abs(variable.Quantile(0.99)));
        bool hasFractions = RoundingError.Step(side.Variables) < 1;
        return
            within is not null
            && side.Unit is null
            && high > 0
            && within.Amount > (within.IsDuration && hasFractions ? 1 : Swallows) * high
            && (within.IsDuration || hasFractions)
            ? $"The allowance of {within} is far above nearly all of its values, so nothing could exceed it. Give the log's unit with -Unit, as in -Unit s, and the allowance as a duration."
            : null;
    }

    /// <summary>A negative time is no time either: it is how some logs write a timeout.</summary>
    private static double Lacking(SideModel side) =>
        side.Samples.Max(sample =>
            (
                sample.Missing
                + (double)
                    sample
                        .Tally.Entries.TakeWhile(entry => entry.Value < 0)
                        .Where(entry => entry.Value == -1)
                        .Sum(entry => entry.Count)
            ) / ((double)sample.Missing + sample.Size)
        );
}
