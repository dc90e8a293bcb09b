using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Numerics;

namespace ConvStat.Data.Values;

/// <summary>Reads times as logs and exports write them. Where the day and the month could swap, it says so and does not guess.</summary>
internal static class TimeText
{
    /// <param name="culture">Also accept that culture's own words and layouts.</param>
    [MethodImpl(Jit.Hot)]
    public static TimeReading Read(ReadOnlySpan<char> text, CultureInfo? culture)
    {
        // The usual case, ISO 8601 with all its digits, has them at fixed places.
        if (
            IsLaidOutAsIso(text)
            && TwoDigits(text, 0) is var century
            && TwoDigits(text, 2) is var year
            && (century | year) >= 0
            && Clock(TwoDigits(text, 11), TwoDigits(text, 14), TwoDigits(text, 17)) is >= 0 and var clock
            && Finish(
                TimeKind.Certain,
                100 * century + year,
                TwoDigits(text, 5),
                TwoDigits(text, 8),
                clock,
                new(text[19..])
            )
                is { IsTime: true } time
        )
            return time;
        return ReadAny(NumberText.Trim(text), culture);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsLaidOutAsIso(ReadOnlySpan<char> text) =>
        text.Length >= 19
        && text[4] == '-'
        && text[7] == '-'
        && text[10] is 'T' or ' '
        && text[13] == ':'
        && text[16] == ':';

    /// <summary>A number that dates a row: Unix time, or digits like 20260301 or 20260301140000.</summary>
    [MethodImpl(Jit.Hot)]
    public static TimeReading OfDigits(long mantissa, int scale)
    {
        if (
            scale == 0
            && mantissa
                is (>= 19_000_101 and < 21_000_000)
                    or (>= 190_001_010_000 and < 210_000_000_000)
                    or (>= 19_000_101_000_000 and < 21_000_000_000_000)
        )
        {
            long full =
                    mantissa
                    * (
                        mantissa < 100_000_000 ? 1_000_000
                        : mantissa < 1_000_000_000_000 ? 100
                        : 1
                    ),
                date = full / 1_000_000;
            long clock = Clock((int)(full / 10_000 % 100), (int)(full / 100 % 100), (int)(full % 100));
            if (
                clock >= 0
                && Finish(
                    TimeKind.Certain,
                    (int)(date / 10_000),
                    (int)(date / 100 % 100),
                    (int)(date % 100),
                    clock,
                    default
                )
                    is { IsTime: true } time
            )
                return time;
        }
        return (scale, mantissa) switch
        {
            (0, >= 0 and < 100_000_000_000) => new(TimeKind.Certain, 1000 * mantissa),
            (0, >= 0 and < 100_000_000_000_000) or (3, >= 0 and < 100_000_000_000_000) => new(
                TimeKind.Certain,
                mantissa
            ),
            _ => TimeReading.OfNumber(Decimals.Of(mantissa, scale)),
        };
    }

    /// <returns>Milliseconds since midnight, or -1 if the text is not a time of day alone.</returns>
    public static long ReadClock(ReadOnlySpan<char> text)
    {
        var rest = new TimeCursor(NumberText.Trim(text));
        long clock = rest.Clock(pointsAllowed: false);
        return clock >= 0 && Finish(TimeKind.Certain, 1970, 1, 1, clock, rest) is { IsTime: true } time
            ? (time.Utc + 86_400_000) % 86_400_000
            : -1;
    }

    private static TimeReading ReadAny(ReadOnlySpan<char> text, CultureInfo? culture)
    {
        text = text is ['[', .. var inside, ']'] ? inside : text;
        if (NumberText.IsPlain(text, out long mantissa, out int scale))
            return OfDigits(mantissa, scale);
        if (text.Length > 80)
            return TimeReading.Invalid;
        if (ByFields(new(text)) is { IsTime: true } time)
            return time;
        var number = NumberText.Read(text);
        if (number.Kind is ValueKind.Missing or ValueKind.Dash)
            return default;

        // A spreadsheet shortens a long number to 1.77E+12, which has lost the time.
        if (number.IsNumber)
            return !char.IsDigit(text[^1]) || text.IndexOfAny('e', 'E') is >= 0 and < 10
                ? TimeReading.Invalid
                : TimeReading.OfNumber(number.Value);
        return ByWords(text.ToString(), culture);
    }

    /// <summary>A date of three numbers, or with the month's short name in the middle, and then a time of day.</summary>
    [MethodImpl(Jit.Hot)]
    private static TimeReading ByFields(TimeCursor text)
    {
        int first = text.Number(8, out int width);
        if (width == 8 && text.Skip('T') && text.Number(6, out width) is var digits && width == 6)
            return Clock(digits / 10_000, digits / 100 % 100, digits % 100) is >= 0 and var basic
                ? Finish(TimeKind.Certain, first / 10_000, first / 100 % 100, first % 100, basic, text)
                : TimeReading.Invalid;
        char separator = text.Next;
        if (width is not (1 or 2 or 4) || separator is not ('-' or '/' or '.') || !text.Skip(separator))
            return TimeReading.Invalid;
        text.Skip(' ');
        bool named = char.IsLetter(text.Next);
        int second = named ? text.MonthName() : text.Number(2, out _);
        if (!text.Skip(separator))
            return TimeReading.Invalid;
        text.Skip(' ');
        int third = text.Number(4, out int lastWidth);
        if (separator == '.')
            text.Skip('.');
        text.Skip(',');
        long clock =
            text.IsAtEnd ? 0
            : text.Skip('T') || text.Skip(':') || text.Skip('_') || text.SkipSpaces() ? text.Clock(pointsAllowed: true)
            : -1;

        // A year of two digits could also be the first number.
        if (clock < 0 || (width != 4 && lastWidth != 4 && !(lastWidth == 2 && separator != '-')))
            return TimeReading.Invalid;
        if (width == 4)
            return Finish(TimeKind.Certain, first, second, third, clock, text);
        int year = lastWidth == 4 ? third : third + (third < 70 ? 2000 : 1900);
        return named || separator == '.' ? Finish(TimeKind.Certain, year, second, first, clock, text)
            : first > 12 ? Finish(TimeKind.DayFirst, year, second, first, clock, text)
            : Finish(second > 12 ? TimeKind.MonthFirst : TimeKind.EitherOrder, year, first, second, clock, text);
    }

    /// <summary>Dates with words in them, and what Windows PowerShell's JSON has.</summary>
    private static TimeReading ByWords(string text, CultureInfo? culture)
    {
        if (Regex.Match(text, @"\A\\?/Date\((-?[0-9]{1,15})(?:[-+][0-9]{4})?\)\\?/\z") is { Success: true } json)
            return new TimeReading(
                TimeKind.Certain,
                long.Parse(json.Groups[1].Value, CultureInfo.InvariantCulture)
            ).Checked();
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

        // Without a year and a day .NET would fill in the current ones, and without a month's name it would guess the order.
        if (!Regex.IsMatch(text, "(?<![0-9:.,])[0-9]{4}(?![0-9])") || !Regex.IsMatch(text, "[0-9][^0-9]+[0-9]"))
            return TimeReading.Invalid;
        return
            (culture is not null && DateTimeOffset.TryParse(text, culture, Styles, out var time))
            || (
                Regex.IsMatch(
                    text,
                    "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec",
                    RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
                ) && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Styles, out time)
            )
            ? TimeReading.Of(time.DateTime, time.Offset)
            : TimeReading.Invalid;
    }

    /// <summary>Reads what may follow the seconds: their fraction, AM or PM, and the zone.</summary>
    [MethodImpl(Jit.Hot)]
    private static TimeReading Finish(TimeKind kind, int year, int month, int day, long clock, TimeCursor rest)
    {
        if (
            year is < 1 or > 9999
            || month is < 1 or > 12
            || day < 1
            || (day > 28 && day > DateTime.DaysInMonth(year, month))
        )
            return TimeReading.Invalid;
        if (rest.Skip('.') || rest.Skip(','))
            clock += rest.Milliseconds();
        int offset = 0;
        if (!rest.Skip('Z') && !rest.IsAtEnd && !(rest.TryHalfDay(ref clock) && rest.TryZone(out offset)))
            return TimeReading.Invalid;
        return rest.IsAtEnd
            ? new TimeReading(kind, UnixTime.Of(new DateTime(year, month, day)) + clock, (short)offset).Checked()
            : TimeReading.Invalid;
    }

    /// <returns>-1 where a part is out of range. A leap second runs into the next minute.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Clock(int hour, int minute, int second) =>
        (uint)hour < 24 && (uint)minute < 60 && (uint)second <= 60 ? ((hour * 60L + minute) * 60 + second) * 1000 : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<char> text, int at) =>
        (uint)(text[at] - '0') <= 9 && (uint)(text[at + 1] - '0') <= 9
            ? 10 * (text[at] - '0') + text[at + 1] - '0'
            : -1;
}
