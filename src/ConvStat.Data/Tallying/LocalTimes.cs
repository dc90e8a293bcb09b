using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>Places the times that have no offset of their own: in the zone of -TimeZone, or else as their zone's name is usually meant.</summary>
internal sealed class LocalTimes(RowOptions options, Func<long, string> place)
{
    /// <summary>Set once a time could have been either of two.</summary>
    public string? Warning { get; private set; }

    public TimeReading Placed(TimeReading time, in ParsedRow row)
    {
        if (options.TimeZone is { } zone)
        {
            var clock = DateTime.SpecifyKind(UnixTime.ToDateTime(time.Written), DateTimeKind.Unspecified);
            if (Warning is null && time is { IsTime: true, Zone: ZoneMark.None } && zone.IsAmbiguousTime(clock))
                Warning =
                    $"'{options.TimeProperty}' is {TextFormat.Time(clock)} in {place(row.Number)}, in the hour that the clocks repeat when summer time ends. Such times were all read as the later of the two. To tell them apart, log times in UTC or with their offset.";
            return time.In(zone) is var placed && (placed.IsTime || !time.IsTime)
                ? placed
                : throw new ConvStatException(
                    ErrorId.InvalidTime,
                    $"'{options.TimeProperty}' is {TextFormat.Time(clock)} in {place(row.Number)}, which lies outside the calendar in that zone. It may stand for a missing date: leave such rows out with -Where."
                );
        }

        if (Warning is not null && time.Zone == ZoneMark.Shared)
            return time;
        string which = $"'{options.TimeProperty}' is {TextFormat.Quote((string)row.Detail!)} in {place(row.Number)}";
        if (time.Zone == ZoneMark.Unknown)
            throw new ConvStatException(
                ErrorId.AmbiguousTime,
                $"{which}, and the name of its zone is not known. Name the zone, as in -TimeZone '+07:00' or with an ID from Get-TimeZone -ListAvailable."
            );
        Warning =
            $"{which}, and several zones have that name. It was read as UTC{(time.OffsetMinutes < 0 ? '-' : '+')}{TimeSpan.FromMinutes(time.OffsetMinutes):hh\\:mm}. To be sure, name the zone, by giving -TimeZone an ID from Get-TimeZone -ListAvailable.";
        return time;
    }
}
