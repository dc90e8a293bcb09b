using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.Data.Rows;

/// <summary>Where a row has its time. The conventions of logs hold here too, since their rows may also be piped.</summary>
/// <param name="DateAndClock">The two columns that date a row together, as in a W3C log.</param>
/// <param name="PutsMonthFirst">Whether the time is Performance Monitor's, which has the month first in every country.</param>
internal sealed record TimeColumn(
    int Index,
    (int Date, int Clock)? DateAndClock,
    bool PutsMonthFirst,
    CultureInfo? Culture
)
{
    /// <summary>How far the clock is ahead of UTC in minutes, where the heading says so, as Performance Monitor's does.</summary>
    private short? Offset { get; init; }

    /// <param name="find">Gives the place of a column.</param>
    public static TimeColumn Of(string[] headings, RowOptions options, Func<string?, int> find)
    {
        int index = find(options.TimeProperty);
        if (
            index == -1
            && options.TimeProperty is { } pattern
            && Array.FindAll(headings, heading => options.Means(pattern, heading)) is { Length: > 0 } matches
        )
            index = matches is [var only]
                ? find(only)
                : throw new ConvStatException(
                    ErrorId.DuplicateProperty,
                    $"-TimeProperty {TextFormat.Quote(pattern)} matches {TextFormat.List(matches)}. Name one of them."
                );
        return new(
            index,
            find("date") is >= 0 and int date && find("time") is >= 0 and int clock && (index == date || index == clock)
                ? (date, clock)
                : null,
            index >= 0 && headings[index].StartsWith("(PDH-", StringComparison.Ordinal),
            options.Culture
        )
        {
            Offset =
                index >= 0
                && options.TimeZone is null
                && Regex.Match(headings[index], @"\A\(PDH-.*\((-?[0-9]{1,3})\)\z") is { Success: true } bias
                    ? (short)-short.Parse(bias.Groups[1].Value, CultureInfo.InvariantCulture)
                    : null,
        };
    }

    [MethodImpl(Jit.Hot)]
    public void Read(Row row, RecentTime recent, ref ParsedRow parsed)
    {
        if (DateAndClock is null && Index >= 0 && row.TryGetText(Index, out var text))
            recent.Read(text, out parsed.Key);
        else
            parsed.Key = DateAndClock is null ? TimeIn(row, Index) : Joined(row);
        if (Offset is { } offset && parsed.Key.Zone == ZoneMark.None)
            parsed.Key = parsed.Key with { OffsetMinutes = offset, Zone = ZoneMark.Known };
        if (parsed.Key.IsInDoubt)
            NoteDoubt(row, ref parsed);
    }

    private void NoteDoubt(Row row, ref ParsedRow parsed)
    {
        if (parsed.Key.Kind is TimeKind.EitherOrder or TimeKind.MonthFirst && PutsMonthFirst)
            parsed.Key = parsed.Key with { Kind = TimeKind.Certain };
        if (parsed.Key.IsInDoubt)
            parsed.Detail = DateAndClock is var (date, clock)
                ? $"{row.Label(date).ToString()} {row.Label(clock).ToString()}"
                : row.Label(Index).ToString();
    }

    [MethodImpl(Jit.Hot)]
    private TimeReading TimeIn(Row row, int column) =>
        column == Layout.FileNameColumn ? TimeReading.Invalid
        : row.TryGetText(column, out var text) ? TimeText.Read(text, Culture)
        : row.TryGetDigits(column, out text) && NumberText.IsPlain(text, out long mantissa, out int scale)
            ? TimeText.OfDigits(mantissa, scale)
        : ObjectValues.ReadTime(row.GetValue(column), Culture);

    [MethodImpl(Jit.Hot)]
    private TimeReading Joined(Row row)
    {
        var (date, clock) = DateAndClock!.Value;
        var day = TimeIn(row, date);
        var time =
            row.TryGetText(clock, out var text) ? TimeText.ReadClock(text)
            : row.GetValue(clock) is TimeSpan { TotalDays: >= 0 and < 1 } span
                ? new(TimeKind.Certain, (long)span.TotalMilliseconds) { Zone = ZoneMark.None }
            : TimeReading.Invalid;
        return day.IsTime && day.Written % 86_400_000 == 0 && time.IsTime
            ? (
                day with
                {
                    Written = day.Written + time.Written,
                    OffsetMinutes = time.OffsetMinutes,
                    Zone = time.Zone,
                }
            ).Checked()
            : TimeIn(row, Index);
    }
}
