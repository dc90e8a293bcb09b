using System.Globalization;

namespace ConvStat.Data.Values;

/// <summary>Years that are not written in full, or not in the Gregorian calendar.</summary>
internal static class Calendars
{
    /// <summary>Whether a year is one of today's in the Persian, Islamic or Thai calendar. No log is of such a Gregorian year.</summary>
    public static bool IsOfAnother(int year) => year is (>= 1300 and < 1600) or (>= 2500 and < 2700);

    public static int FullYear(int twoDigits, CultureInfo? culture = null) =>
        culture?.Calendar is ThaiBuddhistCalendar && twoDigits >= 50
            ? 2500 + twoDigits
            : twoDigits + (twoDigits < 70 ? 2000 : 1900);

    /// <returns>Null unless the culture's calendar makes a date of today's of it.</returns>
    public static DateTime? ToGregorian(int year, int month, int day, CultureInfo? culture)
    {
        try
        {
            return culture?.Calendar.ToDateTime(year, month, day, 0, 0, 0, 0) is { Year: >= 1900 and < 2200 } date
                ? date
                : null;
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }
}
