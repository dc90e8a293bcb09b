namespace ConvStat.PowerShell.Input;

/// <summary>Reads the count column of a frequency table.</summary>
internal sealed class CountReader(RowOptions options, Func<long, string> place)
{
    private readonly Column column = new(options.CountProperty ?? "", 0);

    /// <returns>False for a row that counts for nothing: it is blank, or lacks the property.</returns>
    public bool TryRead(Layout layout, Row row, long number, out long count)
    {
        var reading = row.Read(layout.Count);
        count = 0;
        if (reading.Kind == CellKind.Missing && Array.TrueForAll(layout.Used, row.IsBlank))
            return false;
        if (layout.Count < 0)
            throw DatasetBuilder.MissingProperty(column.Name, layout.Headings).In(place(number));

        // A row's weight cannot wait for the end of the column, so only the culture, or what came before, settles 1,000.
        column.Note(reading, number);
        var (decimalComma, doubt) = column.DecimalMark(options.Culture, commaNearby: false);
        if (doubt is not null)
            throw SampleBuilder.Ambiguous(column, doubt, place);
        decimal value = reading.Settle(decimalComma);
        if (!reading.IsNumber || !Cells.IsCount(value))
            throw new ConvStatException(
                ErrorId.InvalidCount,
                $"'{column.Name}' is {TextFormat.Quote(row.Label(layout.Count).ToString())} in {place(number)}. A count is a whole number, 0 or more."
                    + (reading.IsDoubtful ? " If that is a thousands separator, give -Culture." : "")
            );
        count = (long)value;
        return true;
    }

    public void Check(IEnumerable<Column> others)
    {
        if (column.DecimalMark(options.Culture, others.Any(other => other.ShowsComma)).Doubt is { } doubt)
            throw SampleBuilder.Ambiguous(column, doubt, place);
    }
}
