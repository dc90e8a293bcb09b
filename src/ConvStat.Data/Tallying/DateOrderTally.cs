using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>
/// Counts rows whose dates, like 03/04/2026, may have the day or the month first. Piped rows cannot be read twice, so
/// they are counted both ways until a date like 13/04/2026 shows which is right.
/// </summary>
internal sealed class DateOrderTally
{
    private readonly RowOptions options;
    private readonly Func<long, string> place;
    private readonly Dataset? earlier;
    private readonly ShortYears shortYears = new();
    private RowTally tally;

    // While the order is open, the same rows with the day first.
    private RowTally? dayFirstTally;
    private bool? dayFirst;
    private bool started;
    private FieldLocation? doubt;

    public DateOrderTally(RowOptions options, Func<long, string> place, Dataset? earlier)
    {
        (this.options, this.place, this.earlier) = (options, place, earlier);
        dayFirst = TimeReading.PutsDayFirst(options.Culture);
        tally = new(options, place, earlier, dayFirst == true);
    }

    /// <summary>The order that some date showed, if one did.</summary>
    public bool? ShownDayFirst { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        if (!started || row.Key.Kind > TimeKind.Certain)
            NoteOrder(row);
        if (row.Key.HasShortYear && row.Key.IsTime)
            shortYears.Add(row);
        tally.Add(row, fields);
        dayFirstTally?.Add(row, fields);
    }

    /// <summary>The tally of the order that is right.</summary>
    public RowTally Finish() =>
        options.Culture is null && shortYears.AreInDoubt
            ? throw new ConvStatException(
                ErrorId.AmbiguousTime,
                $"'{options.TimeProperty}' is {TextFormat.Quote(shortYears.First!.Text)} in {place(shortYears.First.Row)}, and no other date in the column settles whether the day or the year comes first. Give -Culture: en-GB for the day first, ja-JP for the year first."
            )
        : doubt is null || dayFirst is not null ? tally
        : options.Shared.DayFirst.Count == 1 && dayFirstTally is not null
            ? (options.Shared.DayFirst.Single() ? dayFirstTally : tally)
        : throw Ambiguous(doubt, "and no other date in the column settles whether the day or the month comes first");

    private void NoteOrder(in ParsedRow row)
    {
        if (!started && dayFirst is null && options.TimeProperty is not null && row.Key.Kind != TimeKind.Certain)
            dayFirstTally = new(options, place, earlier, dayFirst: true);
        started = true;
        if (doubt is null && row.Key.Kind == TimeKind.EitherOrder && row.Key.Swapped() != row.Key)
            doubt = new(row.Number, (string)row.Detail!);
        if (row.Key.Kind is not (TimeKind.DayFirst or TimeKind.MonthFirst))
            return;

        bool shown = row.Key.Kind == TimeKind.DayFirst;
        if (dayFirst == !shown || (dayFirst is null && shown && dayFirstTally is null))
            throw Ambiguous(
                new(row.Number, (string)row.Detail!),
                $"which has the {(shown ? "day" : "month")} first, unlike {(options.Culture is null ? "the dates before it" : "that culture")}"
            );
        if (dayFirst is null && shown)
            tally = dayFirstTally!;
        (dayFirst, ShownDayFirst, dayFirstTally) = (shown, shown, null);
    }

    private ConvStatException Ambiguous(FieldLocation time, string fault) =>
        new(
            ErrorId.AmbiguousTime,
            $"'{options.TimeProperty}' is {TextFormat.Quote(time.Text)} in {place(time.Row)}, {fault}. Give -Culture: en-US for the month first, en-GB for the day first."
        );
}
