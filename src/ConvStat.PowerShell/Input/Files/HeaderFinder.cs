namespace ConvStat.PowerShell.Input.Files;

/// <summary>Finds the header among a table's first rows, below any title or export notes.</summary>
internal static class HeaderFinder
{
    /// <summary>How many rows to look at.</summary>
    public const int Rows = 100;

    /// <returns>The header's index, or -1 if no row could be one.</returns>
    public static int Find(IReadOnlyList<Row> rows, RowOptions options)
    {
        var lines = rows.Select((row, index) => new Line(row, index))
            .Where(line => line.Filled > 0 && !IsDirective(line.Row))
            .ToList();

        // A row with every column that was asked for is the header, unless it is a note that happens to name one.
        string[] required = [.. options.Required];
        var named = lines.Where(line => required.Length > 0 && HasAll(line.Row, required)).ToList();
        int byShape = lines.Count == 0 ? -1 : ByShape(lines);
        return named.Count == 0 || named.Exists(line => line.Index == byShape) ? byShape : named[0].Index;
    }

    public static string[] Headings(Row row) =>
        [.. Enumerable.Range(0, Reach(row)).Select(cell => GroupLabels.Clean(row.Label(cell).ToString()))];

    public static bool HasAll(Row row, IEnumerable<string> names) =>
        Headings(row) is var headings && names.All(name => Names.IndexOf(headings, name) >= 0);

    /// <summary>The number of cells up to the last that is not blank.</summary>
    public static int Reach(Row row)
    {
        int reach = row.Width;
        while (reach > 0 && row.IsBlank(reach - 1))
            reach--;
        return reach;
    }

    /// <summary>The fullest row of words above the data. Of two as full, the first, unless a blank row parts them.</summary>
    private static int ByShape(List<Line> lines)
    {
        int usual = lines
            .GroupBy(line => line.Filled)
            .OrderByDescending(same => same.Count())
            .ThenByDescending(same => same.Key)
            .First()
            .Key;
        Line? best = null;
        for (int i = 0; i < lines.Count; i++)
        {
            var line = lines[i];
            bool afterGap = i > 0 && line.Index > lines[i - 1].Index + 1;
            if (line.Words == line.Filled)
            {
                if (
                    best is null
                    || line.Filled > best.Filled
                    || (line.Filled == best.Filled && afterGap && !HasAll(line.Row, Headings(best.Row)))
                )
                    best = line;
            }
            else if (line.Filled >= usual)
            {
                // The data begin here, unless this is itself a header with a number in it, such as Host,2024,2025.
                bool covered = best is not null && (best.Filled > 1 || Reach(best.Row) >= Reach(line.Row));
                return covered ? best!.Index
                    : line.Words > 0 ? line.Index
                    : -1;
            }
        }
        return best?.Index ?? -1;
    }

    /// <summary>A line for Excel or Import-Csv, a comment, or the fence of a table that was copied from Markdown.</summary>
    private static bool IsDirective(Row row) =>
        row.Label(0).ToString() is var text
        && (
            text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("#TYPE", StringComparison.Ordinal)
            || text.StartsWith("```", StringComparison.Ordinal)
            || (text.StartsWith("# ", StringComparison.Ordinal) && Reach(row) == 1)
        );

    private sealed record Line(Row Row, int Index)
    {
        public int Filled { get; } = Enumerable.Range(0, Row.Width).Count(cell => !Row.IsBlank(cell));

        /// <summary>The cells that hold text which is no value.</summary>
        public int Words { get; } = Enumerable.Range(0, Row.Width).Count(cell => Row.Read(cell).Kind == CellKind.Text);
    }
}
