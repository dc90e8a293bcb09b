using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>
/// Notices dates like 26/03/01 whose first number is the year. Read with the day first, such a log stays on one day of the
/// month, and where it runs on, the years go by.
/// </summary>
internal sealed class ShortYears
{
    private int leastDay = int.MaxValue,
        greatestDay,
        leastYear = int.MaxValue,
        greatestYear;
    private bool mustBeLast;

    public FieldLocation? First { get; private set; }

    /// <summary>Whether the dates make at least as much sense with the year first.</summary>
    public bool AreInDoubt =>
        First is not null
        && !mustBeLast
        && leastDay >= 13
        && (
            greatestDay == leastDay
                ? leastYear != leastDay || greatestYear != leastDay
                : greatestDay - leastDay == 1 && greatestYear - leastYear > 1
        );

    public void Add(in ParsedRow row)
    {
        var date = UnixTime.ToDateTime(row.Key.Written);
        First ??= new(row.Number, (string)row.Detail!);
        mustBeLast |= row.Key.Kind > TimeKind.DayFirst || date.Year % 100 is 0 or > 31;
        (leastDay, greatestDay) = (Math.Min(leastDay, date.Day), Math.Max(greatestDay, date.Day));
        (leastYear, greatestYear) = (Math.Min(leastYear, date.Year % 100), Math.Max(greatestYear, date.Year % 100));
    }
}
