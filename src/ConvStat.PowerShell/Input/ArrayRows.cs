namespace ConvStat.PowerShell.Input;

/// <summary>Turns a row whose cells are arrays of one length into a row for each position, to keep the tuples.</summary>
internal static class ArrayRows
{
    /// <returns>Null for a row without arrays.</returns>
    public static IEnumerable<ValueRow>? Split(Layout layout, ValueRow row)
    {
        bool any = false;
        foreach (var (cell, _) in layout.Variables)
            any |= !Cells.IsScalar(row.GetValue(cell)) && Cells.Items(row.GetValue(cell)) is not null;
        return any ? Zip(layout, row) : null;
    }

    private static IEnumerable<ValueRow> Zip(Layout layout, ValueRow row)
    {
        var arrays = layout
            .Variables.Select(v =>
                (
                    v.Cell,
                    v.Column.Name,
                    Items: Cells.Items(row.GetValue(v.Cell))?.ToArray()
                        ?? (row.Read(v.Cell).IsNumber ? [row.GetValue(v.Cell)] : null)
                )
            )
            .Where(array => array.Items is not null)
            .ToList();
        int length = arrays[0].Items!.Length;
        if (arrays.Exists(array => array.Items!.Length != length))
            throw new ConvStatException(
                ErrorId.UnequalLengths,
                $"The variables have different lengths ({TextFormat.List(arrays.Select(array => $"{array.Name}: {TextFormat.Of(array.Items!.Length)}"))}), "
                    + "so they do not form tuples. Give one value of each for every observation, with $null where one is missing."
            );
        var part = row.Copy();
        for (int i = 0; i < length; i++)
        {
            foreach (var (cell, name, items) in arrays)
                part.Values[cell] = Cells.Items(items![i]) is null ? items[i] : throw DirectSamples.Mixed(name);
            yield return part;
        }
    }
}
