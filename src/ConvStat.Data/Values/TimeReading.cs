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

/// <summary>A time as it was written, in milliseconds since 1970, and how far that clock was ahead of UTC.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct TimeReading(TimeKind Kind, long Written = 0, short OffsetMinutes = 0)
{
    /// <summary>The year 2200. A number that would be later than this as Unix time is something else.</summary>
    public const long Latest = 7_258_118_400_000;

    public static TimeReading Invalid => new(TimeKind.Invalid);

    /// <summary>Whether its year had two digits, and so could have been the first number.</summary>
    public bool HasShortYear { get; init; }

    public bool IsTime => Kind >= TimeKind.Certain;

    public long Utc => Written - OffsetMinutes * 60_000L;

    /// <summary>A time without a zone counts as UTC, so that every machine reads it alike.</summary>
    public static TimeReading Of(DateTime time) =>
        Of(time, time.Kind == DateTimeKind.Local ? TimeZoneInfo.Local.GetUtcOffset(time) : default);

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

    public TimeReading Checked() => UnixTime.IsInRange(Utc) && UnixTime.IsInRange(Written) ? this : Invalid;
}
