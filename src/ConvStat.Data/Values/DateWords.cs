using System.Globalization;
using System.Text.RegularExpressions;

namespace ConvStat.Data.Values;

/// <summary>Reads dates with words in them, and what Windows PowerShell's JSON has.</summary>
internal static class DateWords
{
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

    /// <summary>
    /// The short names of zones, for summer and winter alike. A star marks one that several zones use, which is listed under
    /// its North American offset, as RFC 2822 has it, or else under its commonest.
    /// </summary>
    private static readonly Dictionary<string, (string Offset, ZoneMark Mark)> Zones = (
        from line in (string[])
            [
                "+00:00 UTC GMT WET",
                "+01:00 CET MET WEST WAT BST*",
                "+02:00 CEST MEST EET SAST CAT",
                "+03:00 EEST MSK EAT IDT",
                "+05:00 PKT",
                "+05:30 IST*",
                "+08:00 HKT SGT AWST",
                "+09:00 JST KST",
                "+09:30 ACST",
                "+10:00 AEST",
                "+10:30 ACDT",
                "+11:00 AEDT",
                "+12:00 NZST",
                "+13:00 NZDT",
                "-02:30 NDT",
                "-03:00 ADT",
                "-03:30 NST",
                "-04:00 EDT AST*",
                "-05:00 EST CDT*",
                "-06:00 MDT CST*",
                "-07:00 MST PDT",
                "-08:00 AKDT PST*",
                "-09:00 AKST HDT",
                "-10:00 HST",
            ]
        from name in line.Split(' ').Skip(1)
        select (name, Offset: line[..6])
    ).ToDictionary(
        zone => zone.name.TrimEnd('*'),
        zone => (zone.Offset, zone.name[^1] == '*' ? ZoneMark.Shared : ZoneMark.Known)
    );

    /// <summary>What follows a time of day and says its zone: a name, or an offset.</summary>
    private static readonly Regex ZoneAtEnd = new(
        @":[0-9]{2}([.,][0-9]+)?( ?[AaPp][Mm])?( (?<name>[A-Z]{3,5})| ?(?<offset>Z|(GMT|UTC)?[-+][0-9:]{1,5}))\z"
    );

    public static bool IsZoneName(string word) => Zones.ContainsKey(word);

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
        text = YearLast.Replace(text.Replace(" @ ", " "), "${day} ${year} ${time}");
        var (end, mark) = (ZoneAtEnd.Match(text).Groups, ZoneMark.Known);
        if (end["name"] is { Success: true } name)
        {
            string offset;
            (offset, mark) = Zones.TryGetValue(name.Value, out var zone) ? zone : ("", ZoneMark.Unknown);
            text = text[..name.Index] + offset;
        }
        else if (!end["offset"].Success)
        {
            mark = ZoneMark.None;
        }
        bool namesMonth = Regex.IsMatch(
            text,
            "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
        );
        // Numbers alone are read by the usual rules, which do not guess the order of the day and the month.
        var time = Parse(text, culture)
            ?? Parse(text, namesMonth ? CultureInfo.InvariantCulture : null)
            ?? (end["name"].Success ? TimeText.Read(text.AsSpan(), culture) : TimeReading.Invalid);
        return time.IsTime && (time.OffsetMinutes == 0 || mark != ZoneMark.None) ? time with { Zone = mark } : time;
    }

    /// <summary>A culture with a calendar of its own takes a Gregorian year for one of that calendar.</summary>
    private static TimeReading? Parse(string text, CultureInfo? culture) =>
        culture is not null
        && DateTimeOffset.TryParse(text, culture, Styles, out var time)
        && !Calendars.IsOfAnother(time.Year)
            ? TimeReading.Of(time.DateTime, time.Offset)
            : null;
}
