namespace ConvStat.Samples;

/// <summary>The units of time. Any other unit, such as "requests", is only a label and is never converted.</summary>
internal static class TimeUnits
{
    public const string Milliseconds = "ms";

    /// <summary>Each unit's names, the usual one first.</summary>
    private static readonly (decimal Milliseconds, string[] Names)[] All =
    [
        (0.000001m, ["ns", "nsec", "nanosecond", "nanoseconds"]),
        (0.001m, ["us", "\u00B5s", "\u03BCs", "usec", "microsecond", "microseconds"]),
        (1, [Milliseconds, "msec", "msecs", "millisecond", "milliseconds"]),
        (1000, ["s", "sec", "secs", "second", "seconds"]),
        (60_000, ["min", "m", "mins", "minute", "minutes"]),
        (3_600_000, ["h", "hr", "hrs", "hour", "hours"]),
        (86_400_000, ["d", "day", "days"]),
        (604_800_000, ["weeks", "week"]),
    ];

    private static readonly Dictionary<string, decimal> ByName = All.SelectMany(
            unit => unit.Names,
            (unit, name) => (name, unit.Milliseconds)
        )
        .GroupBy(unit => unit.name, Names.Comparer)
        .ToDictionary(same => same.Key, same => same.First().Milliseconds, Names.Comparer);

    /// <returns>Null for anything but a unit of time.</returns>
    public static decimal? InMilliseconds(string? unit) =>
        unit is not null && ByName.TryGetValue(unit, out decimal length) ? length : null;

    /// <summary>What to multiply a value by to express it in another unit. That is 1 unless both are units of time.</summary>
    public static decimal Factor(string? from, string? to) => InMilliseconds(from) / InMilliseconds(to) ?? 1;

    /// <summary>An amount with three digits, in the unit in which people would say it: 28.9 ms, and not 0.0289 s.</summary>
    public static string Readable(double amount, string? unit)
    {
        double size = Math.Abs(amount);
        if (
            InMilliseconds(unit) is { } length
            && size > 0
            && (length >= 1000 ? size < 1 : length < 1 && size >= 10_000)
        )
        {
            var (better, names) = Array.FindLast(All, each =>
                each.Milliseconds <= 1000 && (double)each.Milliseconds <= size * (double)length
            )
                is { Names: not null } found
                ? found
                : All[0];
            (amount, unit) = (amount * (double)(length / better), names[0]);
        }

        return $"{TextFormat.Number(amount, 3)} {unit}".TrimEnd();
    }

    /// <summary>The shortest unit of time among some, which holds the others' values exactly. Otherwise any that is known.</summary>
    public static string? Finest(IEnumerable<string?> units) =>
        units.OfType<string>().OrderBy(unit => InMilliseconds(unit) ?? decimal.MaxValue).FirstOrDefault();

    /// <summary>
    /// The unit of a multiple. <c>1000*urt</c> turns seconds into milliseconds by hand, and must not be converted again.
    /// Any other multiple, such as <c>0.5*db</c>, keeps its unit.
    /// </summary>
    public static string? OfMultiple(string? unit, decimal coefficient) =>
        InMilliseconds(unit) is { } length && Math.Abs(coefficient) is (>= 60 or (> 0 and <= 0.001m)) and var size
            ? Array.Find(All, other => other.Milliseconds == length / size).Names?[0] ?? unit
            : unit;
}
