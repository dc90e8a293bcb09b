namespace ConvStat.PowerShell.Input;

/// <summary>Turns a finished tally into samples. Only now is it known which columns are numeric, and how they write numbers.</summary>
internal sealed class SampleBuilder(RowTally tally, RowOptions options, Func<long, string> place)
{
    private readonly Dictionary<Column, (bool DecimalComma, FieldLocation? Doubt)> marks = [];

    public static ConvStatException Ambiguous(Column column, FieldLocation doubt, Func<long, string> place) =>
        new(
            ErrorId.AmbiguousNumber,
            $"'{column.Name}' is {TextFormat.Quote(doubt.Text)} in {place(doubt.Row)}, which could hold a decimal mark or a thousands separator, "
                + "and nothing else in the column settles it. Give -Culture: en-US for a decimal point, de-DE for a decimal comma."
        );

    /// <param name="semicolons">The source is delimited by semicolons, as files with decimal commas are.</param>
    public void AddTo(Dataset data, bool semicolons)
    {
        if (tally.Rows == 0)
            return;
        tally.CheckCounts();
        var columns = ChooseColumns(data);
        bool commaNearby = columns.Exists(c => c.ShowsComma) || (semicolons && !columns.Exists(c => c.ShowsPoint));
        foreach (var column in columns)
            marks[column] = column.DecimalMark(options.Culture, commaNearby);
        data.Offer(options.Wanted is null ? columns.Select(column => column.Name) : tally.Offered);
        if (columns.Count == 0)
            return;

        foreach (var group in tally.Groups)
        {
            var sound = new List<Column>();
            foreach (var column in columns)
            {
                if (Fault(group, column) is { } fault)
                    data.AddFault(group.Label, column.Name, fault);
                else
                    sound.Add(column);
            }
            if (sound.Count == columns.Count && IsStray(group, sound))
                continue;
            if (options.Joint)
                data.Add(Joint(group, sound));
            else
                foreach (var sample in Samples(group, sound))
                    data.Add(sample);
        }
    }

    private List<Column> ChooseColumns(Dataset data)
    {
        if (options.Wanted is { } wanted)
            return options.RequiresWanted
                ? [.. tally.Columns.OrderBy(column => Names.IndexOf(wanted, column.Name))]
                : tally.Columns;
        if (options.ValueProperty is not null)
            return tally.Columns;

        // Beside arrays, an empty one is a variable that was never filled, and a test must refuse it. In a table it is a spare column.
        var leftOut = tally.Columns.FindAll(column =>
            (column.Numbers < column.Texts || (column.Numbers == 0 && !tally.HasArrays))
            && Names.IndexOf(options.KnownNumeric, column.Name) < 0
        );
        data.TextColumns.AddRange(leftOut.Where(column => column.Texts > 0).Select(column => column.Name));
        foreach (var column in leftOut.Where(column => column.Numbers > 0))
            data.Warnings.Add(
                $"'{column.Name}' was left out because it is mostly text, such as {TextFormat.Quote(column.FirstText!.Text)} in {place(column.FirstText.Row)}."
            );
        if (
            TextFormat.List(leftOut.Where(column => column.Texts == 0).Select(column => column.Name)) is
            { Length: > 0 } blank
        )
            data.Warnings.Add($"These columns have no values and were left out: {blank}.");
        return [.. tally.Columns.Except(leftOut)];
    }

    /// <summary>Blank rows make a group that has neither a label nor an observation.</summary>
    private bool IsStray(GroupTally group, List<Column> columns) =>
        group.Label is not null
        && group.Label.Replace(GroupLabels.Blank, "").Trim(',', ' ').Length == 0
        && columns.TrueForAll(column =>
            group.Find(column)?.Counts(false, options.RoundTo).Any(entry => entry.Count > 0) != true
        );

    private Func<ConvStatException>? Fault(GroupTally group, Column column)
    {
        if (group.Find(column) is not { } counts)
            return null;
        if (counts.FirstText is { } text)
            return () =>
                new(
                    ErrorId.InvalidValue,
                    $"'{column.Name}' is {TextFormat.Quote(text.Text)} in {place(text.Row)}{(text.Item > 0 ? $", item {TextFormat.Of(text.Item)}" : "")}. "
                        + "A value is a number of up to 28 digits, true, false, yes or no. Correct it, or leave it blank or NA if it is missing."
                );
        if (counts.HasTooManyValues)
            return () => Limits.TooManyValues(column.Name);
        return marks[column].Doubt is { } doubt ? () => Ambiguous(column, doubt, place) : null;
    }

    private IEnumerable<DiscreteSample> Samples(GroupTally group, List<Column> columns)
    {
        bool wide = options.NameProperty is null;
        foreach (var column in columns.Where(column => wide || group.Find(column) is not null))
        {
            var counts = group[column];
            yield return new(
                column.Name,
                group.Label,
                counts.Counts(marks[column].DecimalComma, options.RoundTo),
                counts.Missing + (wide ? group.Weight - counts.Present : 0)
            )
            {
                CorrelatedWith =
                [
                    .. group.Moments.CorrelatedWith(column.Index).Select(index => tally.Columns[index].Name),
                ],
            };
        }
    }

    private JointSample Joint(GroupTally group, List<Column> columns)
    {
        var complete = group
            .Tuples.Where(row => columns.TrueForAll(c => c.Index < row.Tuple.Length && row.Tuple[c.Index].IsNumber))
            .ToList();
        return new(
            columns.Select(column => column.Name),
            group.Label,
            columns.Count == 0
                ? []
                : complete.Select(row => (columns.Select(c => Value(row.Tuple[c.Index], c)).ToArray(), row.Count)),
            group.Weight - complete.Sum(row => row.Count)
        );

        decimal Value(Reading reading, Column column) =>
            VariableTally.Round(reading.Settle(marks[column].DecimalComma), options.RoundTo);
    }
}
