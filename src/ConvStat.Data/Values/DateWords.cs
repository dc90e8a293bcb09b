using System.Globalization;
using System.Text.RegularExpressions;

namespace ConvStat.Data.Values;

/// <summary>Reads dates with words in them, and what Windows PowerShell's JSON has.</summary>
internal static class DateWords
{
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

    /// <summary>The short names of zones that mean one offset. CST, IST and BST each mean several.</summary>
    private static readonly Dictionary<string, string> Zones = new (string Offset, string Names)[]
    {
        ("+00", "UTC GMT WET"),
        ("+01", "CET WEST"),
        ("+02", "CEST EET SAST"),
        ("+03", "EEST MSK"),
        ("+08", "HKT SGT AWST"),
        ("+09", "JST KST"),
        ("+10", "AEST"),
        ("+11", "AEDT"),
        ("+12", "NZST"),
        ("+13", "NZDT"),
        ("-04", "EDT"),
        ("-05", "EST CDT"),
        ("-06", "MDT"),
        ("-07", "MST PDT"),
        ("-08", "PST"),
    }
        .SelectMany(zone => zone.Names.Split(' '), (zone, name) => (name, zone.Offset))
        .ToDictionary(zone => zone.name, zone => zone.Offset + ":00");

    /// <summary>As <c>date</c> and <c>ctime</c> print it: <c>Sat Mar 14 09:00:00 UTC 2026</c>.</summary>
    private static readonly Regex YearLast = new(
        @"\A(?<day>\w{3} +(\w{3} +[0-9]{1,2}|[0-9]{1,2} \w{3})) (?<time>[0-9]+:[0-9:.]+( [AP]M)?( \S+)?) (?<year>[0-9]{4})\z"
    );

    public static TimeReading Read(string text, CultureInfo? culture)
    {
        if (Regex.Match(text, @"\A\\?/Date\((-?[0-9]{1,15})(?:[-+][0-9]{4})?\)\\?/\z") is { Success: true } json)
            return new TimeReading(
                TimeKind.Certain,
                long.Parse(json.Groups[1].Value, CultureInfo.InvariantCulture)
            ).Checked();

        // Without a year and a day .NET would fill in the current ones, and without a month's name it would guess the order.
        if (!Regex.IsMatch(text, "(?<![0-9:.,])[0-9]{4}(?![0-9])") || !Regex.IsMatch(text, "[0-9][^0-9]+[0-9]"))
            return TimeReading.Invalid;
        text = Regex.Replace(
            YearLast.Replace(text.Replace(" @ ", " "), "${day} ${year} ${time}"),
            @"(?<= )[A-Z]{3,4}\z",
            name => Zones.TryGetValue(name.Value, out string? offset) ? offset : name.Value
        );
        bool namesMonth = Regex.IsMatch(
            text,
            "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
        );
        return Parse(text, culture)
            ?? Parse(text, namesMonth ? CultureInfo.InvariantCulture : null)
            ?? TimeReading.Invalid;
    }

    /// <summary>A culture with a calendar of its own takes a Gregorian year for one of that calendar.</summary>
    private static TimeReading? Parse(string text, CultureInfo? culture) =>
        culture is not null
        && DateTimeOffset.TryParse(text, culture, Styles, out var time)
        && !Calendars.IsOfAnother(time.Year)
            ? TimeReading.Of(time.DateTime, time.Offset)
            : null;
}
