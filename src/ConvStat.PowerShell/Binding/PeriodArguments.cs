using System.Globalization;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.PowerShell.Binding;

/// <summary>Reads the lengths of time and the moments that -Since, -Until and -Learn take.</summary>
internal static class PeriodArguments
{
    /// <summary>PowerShell takes <c>7d</c> for the decimal number 7, and nothing else gives a decimal here. So that means days.</summary>
    /// <returns>In milliseconds. Null for anything but a positive length of time.</returns>
    public static long? Length(object? argument)
    {
        var reading = argument switch
        {
            decimal days => new Reading(ValueKind.Number, Math.Min(days, 1e6m) * UnixTime.Day) { IsDuration = true },
            string text => DurationText.Read(
                Regex.Replace(text.Trim(), @"\A([0-9.]+) ?([dmw])\z", WithLongUnit).AsSpan()
            ),
            _ => FieldReader.ReadAsNamed(argument),
        };
        return reading is { IsDuration: true, Value: > 0 and < 1e15m } ? (long)reading.Value : null;

        static string WithLongUnit(Match match) =>
            match.Groups[1].Value
            + match.Groups[2].Value switch
            {
                "d" => "days",
                "m" => "min",
                _ => "weeks",
            };
    }

    /// <summary>A date, or a length of time back from now. A date without a zone is read as one in the log is.</summary>
    /// <returns>Null for anything else. A small number is no date, since it was probably meant as days.</returns>
    public static long? Moment(object? argument, CultureInfo? culture, TimeZoneInfo? zone)
    {
        if (Length(argument) is { } length)
            return UnixTime.Of(DateTime.UtcNow) - length;
        return ObjectValues.Read(argument) is { IsNumber: true, Value: < 1e7m }
            ? null
            : ObjectValues.ReadTime(argument, culture).Placed(culture, zone);
    }

    /// <summary>A zone that this machine does know. Windows PowerShell, and Windows without ICU, know no names such as Asia/Manila.</summary>
    private static string ExampleZone =>
        TimeZoneInfo
            .GetSystemTimeZones()
            .Select(zone => zone.Id)
            .OrderByDescending(id => id is "America/Chicago" or "Central Standard Time")
            .FirstOrDefault()
        ?? "UTC";

    /// <summary>Reads -TimeZone: a zone as Get-TimeZone gives it, its ID, or an offset such as +08:00.</summary>
    public static TimeZoneInfo? Zone(object? argument)
    {
        if (PSValues.Unwrap(argument) is null or TimeZoneInfo)
            return (TimeZoneInfo?)PSValues.Unwrap(argument);
        string name = PSValues.Label(argument);
        if (
            Regex.IsMatch(name, @"\A(UTC)?[-+][0-9]{1,2}(:[0-9]{2})?\z")
            && TimeText.ReadClock($"12:00 {name}".AsSpan()) is { IsTime: true } time
        )
            return TimeZoneInfo.CreateCustomTimeZone(
                name,
                TimeSpan.FromMinutes(Math.Max(-840, Math.Min(840, (int)time.OffsetMinutes))),
                name,
                name
            );
        try
        {
            return TimeZoneInfo.FindSystemTimeZoneById(name);
        }
        catch (Exception fault)
            when (fault
                    is TimeZoneNotFoundException
                        or InvalidTimeZoneException
                        or System.Security.SecurityException
                        or ArgumentException
            )
        {
            throw ErrorRecords.InvalidParameter(
                $"-TimeZone is {TextFormat.Quote(name)}, which this machine does not know. Give an ID from Get-TimeZone -ListAvailable, such as {TextFormat.Argument(ExampleZone)}, or an offset such as '+08:00'."
            );
        }
    }
}
