using System.Globalization;
using System.Text.RegularExpressions;

namespace ConvStat.Data.Values;

internal enum Period
{
    Hour,
    Day,
    Week,
    Month,
}

/// <summary>The labels of the periods that -Period splits rows into.</summary>
internal static class Periods
{
    /// <summary>A number that two times share only if they have the same label.</summary>
    public static long Unit(Period period, long written) =>
        (written + UnixTime.Epoch) / (period == Period.Hour ? 3_600_000 : 86_400_000);

    /// <summary>A group's label without the period that ends it: empty where it is nothing else, and null where it has none.</summary>
    public static string? WithoutPeriod(string? label) =>
        Regex.Match(label ?? "", @"(\A|, )[0-9]{4}-(W[0-9]{2}|[0-9]{2}(-[0-9]{2}(T[0-9]{2})?)?)\z")
            is { Success: true } period
            ? label![..period.Index]
            : null;

    public static string Label(Period period, long written)
    {
        var time = UnixTime.ToDateTime(written);
        if (period != Period.Week)
            return time.ToString(
                period == Period.Hour ? "yyyy-MM-dd'T'HH"
                    : period == Period.Day ? "yyyy-MM-dd"
                    : "yyyy-MM",
                CultureInfo.InvariantCulture
            );

        // An ISO week belongs to the year of its Thursday.
        var thursday = time.Date.AddDays(3 - ((int)time.DayOfWeek + 6) % 7);
        return FormattableString.Invariant($"{thursday.Year:0000}-W{(thursday.DayOfYear + 6) / 7:00}");
    }
}
