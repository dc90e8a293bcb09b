using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>Places the times that have no offset of their own: in the zone of -TimeZone, or else as their zone's name is usually meant.</summary>
internal sealed class LocalTimes(RowOptions options, Func<long, string> place)
{
    /// <summary>Set once a time has had a zone's name that several zones share, and no zone was given.</summary>
    public string? Warning { get; private set; }

    public TimeReading Placed(TimeReading time, in ParsedRow row)
    {
        if (options.TimeZone is { } zone)
            return time.In(zone);
        if (Warning is not null && time.Zone == ZoneMark.Shared)
            return time;
        string which = $"'{options.TimeProperty}' is {TextFormat.Quote((string)row.Detail!)} in {place(row.Number)}";
        if (time.Zone == ZoneMark.Unknown)
            throw new ConvStatException(
                ErrorId.AmbiguousTime,
                $"{which}, and the name of its zone is not known. Name the zone, as in -TimeZone Asia/Jakarta."
            );
        Warning =
            $"{which}, and several zones have that name. It was read as UTC{(time.OffsetMinutes < 0 ? '-' : '+')}{TimeSpan.FromMinutes(time.OffsetMinutes):hh\\:mm}. To be sure, name the zone, as in -TimeZone America/Chicago or -TimeZone Asia/Manila.";
        return time;
    }
}
