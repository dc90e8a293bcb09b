namespace ConvStat.PowerShell.Input;

/// <summary>Reads a sample back from its properties, after remoting, CLIXML, JSON or CSV.</summary>
internal static class StoredSamples
{
    public static bool HasShape(IReadOnlyList<string> properties) =>
        HasShape(name => Names.IndexOf(properties, name) >= 0);

    public static bool HasShape(Func<string, bool> has) =>
        has("Values") && has("Counts") && (has("Name") || has("Names"));

    /// <returns>A <see cref="DiscreteSample"/> or a <see cref="JointSample"/>.</returns>
    public static object Read(Func<string, object?> field)
    {
        if (Cells.TryReadNumber(field("FormatVersion"), out decimal version) && version > DiscreteSample.CurrentFormat)
            throw new ConvStatException(
                ErrorId.InvalidSample,
                $"A sample was stored in format {TextFormat.Of(version)}, by a later ConvStat. Update this one."
            );
        string? group = Names.Clean(Cells.Label(field("Group"))) is { Length: > 0 } label ? label : null;
        bool joint = field("Names") is not null;
        string[] names = joint
            ?
            [
                .. Cells.Items(field("Names"))?.Select(Cells.Label)
                    ?? Cells.Label(field("Names")).Split(["; "], StringSplitOptions.None),
            ]
            : [Cells.Label(field("Name"))];
        string title = TextFormat.List(names);

        decimal[] values = Numbers(field("Values"), title),
            counts = Numbers(field("Counts"), title),
            missing = Numbers(field("Missing"), title);
        if (names.Length == 0 || values.Length != counts.Length * names.Length)
            throw Damaged(title, "its values and counts differ in number");
        if (!counts.Concat(missing).All(Cells.IsCount))
            throw Damaged(title, "a count is not a whole number, 0 or more");
        if (Numbers(field("Size"), title) is [var size] && size != counts.Sum())
            throw Damaged(title, "its counts do not add up to its size");
        return joint
            ? new JointSample(
                names,
                group,
                counts.Select((count, i) => (values.AsSpan(i * names.Length, names.Length).ToArray(), (long)count)),
                (long)missing.Sum()
            )
            : new DiscreteSample(
                names[0],
                group,
                values.Zip(counts, (value, count) => (value, (long)count)),
                (long)missing.Sum()
            );
    }

    /// <summary>A list is text where it went through CSV, or stood too deep for ConvertTo-Json.</summary>
    private static decimal[] Numbers(object? list, string title)
    {
        var readings = list is string text
            ? text.Split([", ", " "], StringSplitOptions.RemoveEmptyEntries).Select(NumberText.ReadInvariant)
            : Cells.ItemsOrSelf(list).Select(Cells.Read);
        return
        [
            .. readings.Select(reading =>
                reading.IsNumber ? reading.Value : throw Damaged(title, "it holds something that is not a number")
            ),
        ];
    }

    private static ConvStatException Damaged(string title, string fault) =>
        new(
            ErrorId.InvalidSample,
            $"The stored sample {TextFormat.Quote(title)} is damaged: {fault}. Tally or export it again."
        );
}
