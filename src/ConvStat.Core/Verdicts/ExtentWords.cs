using System.Globalization;
using ConvStat.Findings;
using ConvStat.Samples;

namespace ConvStat.Verdicts;

/// <summary>When a change began and ended, in words that are no more precise than its blocks.</summary>
internal static class ExtentWords
{
    /// <param name="difference">The left side's mean less the right side's, during the episode.</param>
    public static Episode EpisodeOf(Extent extent, double difference) =>
        extent.Kind == BlockKind.Time
            ? new(UnixTime.ToDateTime(extent.From), UnixTime.ToDateTime(extent.To), difference, Of(extent))
            : new(null, null, difference, Of(extent));

    /// <summary>Such as "from 2026-03-11 UTC on".</summary>
    public static string Of(Extent extent)
    {
        // Whole days are named by their dates. Anything else has its hours, since a date alone is another day elsewhere.
        bool isLong = extent.To - extent.From >= UnixTime.Day / 2;
        var (from, to) =
            extent.Kind == BlockKind.Time
                ? (Dated(extent.From, 0), Dated(extent.To, 1))
                : ($"row {TextFormat.Count(extent.From + 1)}", $"row {TextFormat.Count(extent.To + 1)}");
        return extent.StillLasts ? $"from {from} on"
            : from == to ? $"{(extent.Kind == BlockKind.Time && from.Contains(':') ? "at" : "on")} {from}"
            : extent.From == extent.Period.From ? $"until {to}"
            : $"from {from.Replace(" UTC", "")} to {to}";

        string Dated(long time, int pastEnd) =>
            isLong && (time + pastEnd) % UnixTime.Day == 0 ? Format(time, "yyyy-MM-dd")
            : extent.Precision >= UnixTime.Hour ? $"about {Format(time + UnixTime.Hour / 2, "yyyy-MM-dd HH:00")}"
            : Format(
                time + pastEnd,
                extent.Period.To - extent.Period.From >= UnixTime.Hour / 6 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss"
            );
    }

    private static string Format(long time, string format) =>
        $"{UnixTime.ToDateTime(UnixTime.IsInRange(time) ? time : time - UnixTime.Hour).ToString(format, CultureInfo.InvariantCulture)} UTC";
}
