using System.Globalization;
using System.Runtime.InteropServices;

namespace ConvStat.Data.Values;

internal enum TimeKind : byte
{
    Missing,
    Invalid,
    Certain,

    /// <summary>A date like 13/03/2026, which shows that its column puts the day first.</summary>
    DayFirst,

    /// <summary>A date like 03/13/2026.</summary>
    MonthFirst,

    /// <summary>A date like 03/04/2026. It is held as if the month came first.</summary>
    EitherOrder,
}

/// <summary>What a time says about its zone.</summary>
internal enum ZoneMark : byte
{
    /// <summary>It has an offset, a name that means one offset, or is a moment such as Unix time.</summary>
    Known,
    None,

    /// <summary>It has a name such as CST, which several zones use. Its offset is that of the commonest.</summary>
    Shared,
    Unknown,
}

/// <summary>A time as it was written, in milliseconds since 1970, and how far that clock was ahead of UTC.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct TimeReading(TimeKind Kind, long Written = 0, short OffsetMinutes = 0)
{
    /// <summary>The year 2200. A number that would be later than this as Unix time is something else.</summary>
    public const long Latest = 7_258_118_400_000;

    public static TimeReading Invalid => new(TimeKind.Invalid);

    /// <summary>Whether its year had two digits, and so could have been the first number.</summary>
    public bool HasShortYear { get; init; }

    public ZoneMark Zone { get; init; }

    /// <summary>Whether a message may have to quote its text.</summary>
    public bool IsInDoubt => Kind != TimeKind.Certain || HasShortYear || Zone > ZoneMark.None;

    public bool IsTime => Kind >= TimeKind.Certain;

    public long Utc => Written - OffsetMinutes * 60_000L;

    /// <summary>A time without a zone counts as UTC, so that every machine reads it alike.</summary>
    public static TimeReading Of(DateTime time) =>
        Of(time, time.Kind == DateTimeKind.Local ? TimeZoneInfo.Local.GetUtcOffset(time) : default) with
        {
            Zone = time.Kind == DateTimeKind.Unspecified ? ZoneMark.None : ZoneMark.Known,
        };

    public static TimeReading Of(DateTime written, TimeSpan offset) =>
        new TimeReading(TimeKind.Certain, UnixTime.Of(written), (short)offset.TotalMinutes).Checked();

    /// <summary>
    /// Unix time, whose size tells its unit: no date between 1973 and 2199 can be taken for another. .NET's ticks and
    /// Windows' FILETIME have the sizes of nanoseconds around 1990 and 1974, when nothing was logged in those.
    /// </summary>
    public static TimeReading OfNumber(decimal number)
    {
        const long FileTimeEpoch = 11_644_473_600_000;
        decimal milliseconds = Math.Abs(number) switch
        {
            < 1e11m => number * 1000,
            < 1e14m => number,
            < 1e17m => number / 1000,
            >= 1.2e17m and < 1.6e17m => number / 10_000 - FileTimeEpoch,
            >= 6.2e17m and < 6.7e17m => number / 10_000 - UnixTime.Epoch,
            _ => number / 1_000_000,
        };
        return Math.Abs(milliseconds) >= Latest ? Invalid : new(TimeKind.Certain, (long)Math.Floor(milliseconds));
    }

    /// <summary>The same text with its day and month swapped.</summary>
    public TimeReading Swapped() =>
        UnixTime.ToDateTime(Written) is var time
            ? this with
            {
                Written = UnixTime.Of(new DateTime(time.Year, time.Day, time.Month) + time.TimeOfDay),
            }
            : this;

    /// <summary>A time whose zone is not known, on the clocks of a zone. In the hour that those repeat, its own name may settle which is meant.</summary>
    public TimeReading In(TimeZoneInfo zone)
    {
        if (!IsTime || Zone == ZoneMark.Known)
            return this;
        var (clock, own) = (
            DateTime.SpecifyKind(UnixTime.ToDateTime(Written), DateTimeKind.Unspecified),
            TimeSpan.FromMinutes(OffsetMinutes)
        );
        var offset =
            Zone == ZoneMark.Shared
            && zone.IsAmbiguousTime(clock)
            && Array.IndexOf(zone.GetAmbiguousTimeOffsets(clock), own) >= 0
                ? own
                : zone.GetUtcOffset(clock);
        return (this with { OffsetMinutes = (short)offset.TotalMinutes, Zone = ZoneMark.Known }).Checked();
    }

    /// <returns>Null without a culture.</returns>
    public static bool? PutsDayFirst(CultureInfo? culture) =>
        culture?.DateTimeFormat.ShortDatePattern is { } pattern ? pattern.IndexOf('d') < pattern.IndexOf('M') : null;

    /// <summary>The moment of a time that stands alone, with no column to settle its order of day and month.</summary>
    /// <returns>Null where it could be either of two, or its zone is not known.</returns>
    public long? Placed(CultureInfo? culture, TimeZoneInfo? zone)
    {
        bool isInDoubt = Kind == TimeKind.EitherOrder && Swapped() != this;
        var time = isInDoubt && PutsDayFirst(culture) == true ? Swapped() : this;
        time = zone is null ? time : time.In(zone);
        return !time.IsTime || (isInDoubt && culture is null) || time.Zone == ZoneMark.Unknown ? null : time.Utc;
    }

    public TimeReading Checked() => UnixTime.IsInRange(Utc) && UnixTime.IsInRange(Written) ? this : Invalid;
}
