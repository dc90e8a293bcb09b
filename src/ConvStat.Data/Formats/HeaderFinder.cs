using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats;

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
        var named = options.Required.Any() ? lines.FindAll(line => HasRequired(line.Row, options)) : [];
        int byShape = lines.Count == 0 ? -1 : ByShape(lines);
        // In long rows, a variable's name stands in the data below the header.
        named.RemoveAll(line =>
            byShape >= 0
            && line.Index > byShape
            && line.Row.Width == rows[byShape].Width
            && HasUnnamedNumber(line.Row, options)
            && IsData(line.Row, rows.Skip(line.Index + 1))
        );
        return named.Count > 0 ? (named.Exists(line => line.Index == byShape) ? byShape : named[0].Index)
            : byShape >= 0 && IsData(rows[byShape], rows.Skip(byShape + 1)) ? -1
            : byShape;
    }

    public static string[] Headings(Row row) =>
        [.. Enumerable.Range(0, row.Reach()).Select(column => GroupLabels.Clean(row.Label(column).ToString()))];

    public static bool HasRequired(Row row, RowOptions options) =>
        options.FirstAbsent(Headings(row), mayLieInside: true) is null;

    /// <summary>Where a header that was not named has numbers that could be data, says so.</summary>
    public static string? Warning(Row header, RowOptions options, string place) =>
        !options.Required.Any() && Numbers(header).Exists(number => !IsYear(number))
            ? $"The header, {place}, has numbers for names. If it is data, add a row with the names of the columns above it."
            : null;

    /// <summary>A comment sign before the names is no column, if the rows below have one field fewer.</summary>
    public static string[] WithoutCommentSign(string[] headings, int dataWidth) =>
        headings is ["#" or "%" or "//", ..] && headings.Length == dataWidth + 1 ? [.. headings.Skip(1)] : headings;

    private static bool HasUnnamedNumber(Row row, RowOptions options) =>
        Numbers(row).Exists(number => Names.IndexOf([.. options.Required], TextFormat.Of(number)) < 0);

    private static bool IsYear(decimal number) => number is >= 1900 and <= 2100 && number % 1 == 0;

    private static List<decimal> Numbers(Row row) =>
        [
            .. Enumerable
                .Range(0, row.Width)
                .Where(column => !char.IsLetter(NumberText.Trim(row.Label(column)) is [var first, ..] ? first : 'x'))
                .Select(row.Read)
                .Where(reading => reading.IsNumber)
                .Select(reading => reading.Value),
        ];

    /// <summary>
    /// A header may have numbers, as in Host,2024,2025, but then they are years or they rise, and its words are neither
    /// times nor found again below.
    /// </summary>
    private static bool IsData(Row row, IEnumerable<Row> below)
    {
        var numbers = Numbers(row);
        if (numbers.Count == 0)
            return false;
        string[] headings = Headings(row);
        bool plausible =
            numbers.TrueForAll(IsYear)
            || (numbers.Count > 1 && numbers.Skip(1).Select((number, i) => number > numbers[i]).All(rises => rises));
        return !plausible
            || Enumerable
                .Range(0, headings.Length)
                .Where(column => row.Read(column).Kind == ValueKind.Text)
                .Any(column =>
                    ObjectValues.ReadTime(row.GetValue(column), null).IsTime
                    || below.Any(other =>
                        Names.Same(other.Label(column).ToString(), headings[column])
                        && !Headings(other).SequenceEqual(headings)
                    )
                );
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
                    || (
                        line.Filled == best.Filled
                        && afterGap
                        && Headings(best.Row).Except(Headings(line.Row), Names.Comparer).Any()
                    )
                )
                    best = line;
            }
            else if (line.Filled >= usual)
            {
                // The data begin here, unless this is itself a header with a number in it, such as Host,2024,2025.
                bool covered = best is not null && (best.Filled > 1 || best.Row.Reach() >= line.Row.Reach());
                return covered ? best!.Index
                    : line.Words > 0 ? line.Index
                    : -1;
            }
        }
        return best?.Index ?? -1;
    }

    /// <summary>A line for Excel or Import-Csv, a comment, or the fence of a table that was copied from Markdown.</summary>
    public static bool IsDirective(Row row) =>
        row.Label(0).ToString().TrimStart('\uFEFF') is var text
        && (
            text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("#TYPE", StringComparison.Ordinal)
            || text.StartsWith("```", StringComparison.Ordinal)
            || (text.StartsWith("# ", StringComparison.Ordinal) && row.Reach() == 1)
        );

    private sealed record Line(Row Row, int Index)
    {
        public int Filled { get; } = Enumerable.Range(0, Row.Width).Count(column => !Row.IsBlank(column));

        /// <summary>The fields that hold text which is no value.</summary>
        public int Words { get; } =
            Enumerable.Range(0, Row.Width).Count(column => Row.Read(column).Kind is ValueKind.Text or ValueKind.Dash);
    }
}
