namespace ConvStat;

/// <summary>Times as milliseconds since 1970.</summary>
internal static class UnixTime
{
    /// <summary>The milliseconds from the year 1 to 1970.</summary>
    public const long Epoch = 62_135_596_800_000;

    public const long Hour = 3_600_000,
        Day = 24 * Hour,
        Week = 7 * Day;

    public static bool IsInRange(long milliseconds) => milliseconds is >= -Epoch and < 253_402_300_800_000;

    /// <summary>The clock reading as it stands, whatever its kind.</summary>
    public static long Of(DateTime time) => time.Ticks / TimeSpan.TicksPerMillisecond - Epoch;

    public static DateTime ToDateTime(long milliseconds) =>
        new((milliseconds + Epoch) * TimeSpan.TicksPerMillisecond, DateTimeKind.Utc);
}
