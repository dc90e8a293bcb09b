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
    public static TimeReading Invalid => new(TimeKind.Invalid);

    public bool IsTime => Kind >= TimeKind.Certain;

    public long Utc => Written - OffsetMinutes * 60_000L;

    /// <summary>A time without a zone counts as UTC, so that every machine reads it alike.</summary>
    public static TimeReading Of(DateTime time) =>
        Of(time, time.Kind == DateTimeKind.Local ? TimeZoneInfo.Local.GetUtcOffset(time) : default);

    public static TimeReading Of(DateTime written, TimeSpan offset) =>
        new TimeReading(TimeKind.Certain, UnixTime.Of(written), (short)offset.TotalMinutes).Checked();

    /// <summary>Unix time, whose size tells its unit: no date between 1973 and 5138 can be taken for another.</summary>
    public static TimeReading OfNumber(decimal number)
    {
        decimal size = Math.Abs(number);
        return size >= 1e20m
            ? Invalid
            : new TimeReading(
                TimeKind.Certain,
                (long)
                    Math.Floor(
                        size < 1e11m ? number * 1000
                        : size < 1e14m ? number
                        : size < 1e17m ? number / 1000
                        : number / 1_000_000
                    )
            ).Checked();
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
