using System.Globalization;
using System.Runtime.CompilerServices;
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
            && century is 19 or 20
            && year >= 0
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

    /// <summary>A number that dates a row: Unix time, or digits like 20260301 or 20260301140000.250.</summary>
    [MethodImpl(Jit.Hot)]
    public static TimeReading OfDigits(long mantissa, int scale) =>
        (scale, mantissa) switch
        {
            (0, >= 100_000_000 and < TimeReading.Latest / 1000) => new(TimeKind.Certain, 1000 * mantissa),
            (0 or 3, >= 1_000_000_000_000 and < TimeReading.Latest) => new(TimeKind.Certain, mantissa),
            _ => OfNumber(Decimals.Of(mantissa, scale)),
        };

    /// <inheritdoc cref="OfDigits"/>
    public static TimeReading OfNumber(decimal number)
    {
        decimal full = number switch
        {
            >= 19_000_101 and < 21_000_000 when number % 1 == 0 => number * 1_000_000,
            >= 190_001_010_000 and < 210_000_000_000 => number * 100,
            >= 19_000_101_000_000 and < 21_000_000_000_000 => number,
            >= 19_000_101_000_000_000 and < 21_000_000_000_000_000 => number / 1000,
            _ => 0,
        };
        var (date, time) = ((int)(full / 1_000_000), (int)(full % 1_000_000));
        return
            full > 0
            && Clock(time / 10_000, time / 100 % 100, time % 100) is >= 0 and var clock
            && Finish(
                TimeKind.Certain,
                date / 10_000,
                date / 100 % 100,
                date % 100,
                clock + (long)(full % 1 * 1000),
                default
            )
                is { IsTime: true } compact
            ? compact
            : TimeReading.OfNumber(number);
    }

    /// <returns>The time on the first day of 1970, or an invalid one if the text is not a time of day alone.</returns>
    public static TimeReading ReadClock(ReadOnlySpan<char> text)
    {
        var rest = new TimeCursor(NumberText.Trim(text));
        return rest.Clock(pointsAllowed: false) is >= 0 and var clock
            ? Finish(TimeKind.Certain, 1970, 1, 1, clock, rest)
            : TimeReading.Invalid;
    }

    private static TimeReading ReadAny(ReadOnlySpan<char> text, CultureInfo? culture)
    {
        text = text is ['[', .. var inside, ']'] ? inside : text;
        if (NumberText.IsPlain(text, out long mantissa, out int scale))
            return OfDigits(mantissa, scale);
        if (text.Length > 80)
            return TimeReading.Invalid;
        if (ByFields(new(text), culture) is { IsTime: true } time)
            return time;
        var number = NumberText.Read(text);
        if (number.Kind is ValueKind.Missing or ValueKind.Dash)
            return default;

        // A spreadsheet shortens a long number to 1.77E+12, which has lost the time.
        if (number.IsNumber)
            return !char.IsDigit(text[^1]) || text.IndexOfAny('e', 'E') is >= 0 and < 10
                ? TimeReading.Invalid
                : OfNumber(number.Value);
        return DateWords.Read(text.ToString(), culture);
    }

    /// <summary>A date of three numbers, or with the month's short name in the middle, and then a time of day.</summary>
    [MethodImpl(Jit.Hot)]
    private static TimeReading ByFields(TimeCursor text, CultureInfo? culture)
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
            : text.Skip('T') || text.Skip('t') || text.Skip(':') || text.Skip('_') || text.SkipSpaces()
                ? text.Clock(pointsAllowed: true)
            : -1;

        // A year of two digits could also be the first number.
        if (clock < 0 || (width != 4 && lastWidth != 4 && !(lastWidth == 2 && separator != '-')))
            return TimeReading.Invalid;
        if (width == 4)
            return Dated(TimeKind.Certain, first, second, third, clock, text, culture);
        bool isShort = lastWidth == 2;
        if (isShort && !named && culture?.DateTimeFormat.ShortDatePattern[0] == 'y')
            return Finish(TimeKind.Certain, Calendars.FullYear(first), second, third, clock, text);
        var kind =
            named || separator == '.' ? TimeKind.Certain
            : first > 12 ? TimeKind.DayFirst
            : second > 12 ? TimeKind.MonthFirst
            : TimeKind.EitherOrder;
        var (month, day) = kind <= TimeKind.DayFirst ? (second, first) : (first, second);
        return Dated(kind, isShort ? Calendars.FullYear(third, culture) : third, month, day, clock, text, culture) with
        {
            HasShortYear = isShort && !named,
        };
    }

    private static TimeReading Dated(
        TimeKind kind,
        int year,
        int month,
        int day,
        long clock,
        TimeCursor rest,
        CultureInfo? culture
    ) =>
        !Calendars.IsOfAnother(year) ? Finish(kind, year, month, day, clock, rest)
        : kind == TimeKind.EitherOrder ? Dated(TimeKind.Certain, year, day, month, clock, rest, culture)
        : Calendars.ToGregorian(year, month, day, culture) is { } date
            ? Finish(TimeKind.Certain, date.Year, date.Month, date.Day, clock, rest)
        : TimeReading.Invalid;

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
        var (offset, hasZone) = (0, rest.Skip('Z'));
        if (!hasZone && !rest.IsAtEnd)
        {
            bool isClock = rest.TryHalfDay(ref clock);
            hasZone = !rest.IsAtEnd;
            if (!isClock || !rest.TryZone(out offset))
                return TimeReading.Invalid;
        }

        var time = new TimeReading(kind, UnixTime.Of(new DateTime(year, month, day)) + clock, (short)offset)
        {
            Zone = hasZone ? ZoneMark.Known : ZoneMark.None,
        };
        return rest.IsAtEnd ? time.Checked() : TimeReading.Invalid;
    }

    /// <returns>-1 where a part is out of range. A leap second stays in its minute, and 24:00 is the next day's start.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Clock(int hour, int minute, int second) =>
        ((uint)hour < 24 && (uint)minute < 60 && (uint)second <= 60) || (hour, minute, second) == (24, 0, 0)
            ? ((hour * 60L + minute) * 60 + Math.Min(second, 59)) * 1000
            : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<char> text, int at) =>
        (uint)(text[at] - '0') <= 9 && (uint)(text[at + 1] - '0') <= 9
            ? 10 * (text[at] - '0') + text[at + 1] - '0'
            : -1;
}
