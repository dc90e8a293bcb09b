using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>Reads the count column of a frequency table.</summary>
internal sealed class CountReader(RowOptions options, Func<long, string> place)
{
    private readonly VariableInfo column = new(options.CountProperty ?? "Count", 0);
    private long uncounted;
    private long firstUncounted;

    /// <summary>Says how many rows had values and no count, if any had.</summary>
    public string? Warning =>
        uncounted == 0
            ? null
            : $"{TextFormat.Counted(uncounted, "row")} had no count in '{column.Name}' and {(uncounted == 1 ? "was" : "were")} left out, the first in {place(firstUncounted)}.";

    /// <param name="fields">The count, and then the values.</param>
    /// <returns>False for a row that has no count.</returns>
    public bool TryRead(in ParsedRow row, ReadOnlySpan<Field> fields, out long count)
    {
        var field = fields[0];
        count = field.Mantissa;
        if (field is { Kind: ValueKind.Number, Scale: 0, Mantissa: >= 0 })
            return true;
        if (field.Kind is ValueKind.Missing or ValueKind.Dash)
        {
            if (!Field.AnyHasValue(fields[1..]))
                return false;
            if (row.Layout.Count < 0)
                throw Layout.MissingProperty(column.Name, row.Layout.Headings).In(place(row.Number));
            firstUncounted = uncounted++ == 0 ? row.Number : firstUncounted;
            return false;
        }

        // A row's weight cannot wait for the end of the column, so only the culture, or what came before, settles 1,000.
        column.NoteMark(field, row.Number);
        var (decimalComma, doubt) = column.DecimalMark(options.Culture, commaNearby: false);
        if (doubt is not null)
            throw column.Ambiguous(doubt, place);
        decimal value = field.Reading.Settle(decimalComma);
        if (!field.IsNumber || !ObjectValues.IsCount(value))
            throw new ConvStatException(
                ErrorId.InvalidCount,
                $"'{column.Name}' is {TextFormat.Quote(field.Text)} in {place(row.Number)}. A count is a whole number, 0 or more."
                    + (field.Reading.IsDoubtful ? " If that is a thousands separator, give -Culture." : "")
            );
        count = (long)value;
        return true;
    }

    /// <summary>Refuses counts like 1,000 that were read as thousands where the decimal mark turned out to be a comma.</summary>
    public void Check(IEnumerable<VariableInfo> others)
    {
        if (column.DecimalMark(options.Culture, others.Any(other => other.ShowsComma)).Doubt is { } doubt)
            throw column.Ambiguous(doubt, place);
    }
}
