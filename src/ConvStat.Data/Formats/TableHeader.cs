using System.Runtime.CompilerServices;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats;

/// <summary>The header of a table, and the checks of each row against it. Any thread may use it.</summary>
internal sealed class TableHeader
{
    /// <summary>As many columns as a worksheet has.</summary>
    public const int MostColumns = 16_384;

    private readonly int[] unnamed;

    /// <param name="place">Where it stands, such as "line 1".</param>
    public TableHeader(string[] headings, RowOptions options, string place)
    {
        if (headings.Length > MostColumns)
            throw new ConvStatException(
                ErrorId.TooManyVariables,
                $"There are more than {TextFormat.Count(MostColumns)} columns in {place}. Put each observation in a row of its own."
            );
        Place = place;
        Layout = new(headings, options);
        unnamed =
            options.Wanted is null && options.ValueProperty is null
                ? [.. Enumerable.Range(0, headings.Length).Where(column => Layout.Headings[column].Length == 0)]
                : [];
    }

    public Layout Layout { get; }

    public string Place { get; }

    /// <summary>Whether a row may lack its last fields. Where runs of spaces part them, it could lack any.</summary>
    public bool AllowsShortRows { get; init; } = true;

    public static ConvStatException Absent(string place) =>
        FileSource.Malformed(
            $"There is no header: {place} already holds values. Add a row with the names of the columns, or pipe Import-Csv -Header to ConvertTo-DiscreteSample."
        );

    [MethodImpl(Jit.Hot)]
    public void Read(Row row, long number, RowParser parser)
    {
        // Most rows begin with a plain character and are as wide as the header, which rules out all that follows.
        var first = row.Label(0);
        if (
            row.Width == Layout.Headings.Length
            && !first.IsEmpty
            && first[0] is > '#' and <= '~' and not ('`' or '-')
            && unnamed.Length == 0
        )
            parser.Add(Layout, row, number, TotalsRow.MarksOf(first));
        else
            ReadUnusual(row, number, parser);
    }

    /// <summary>The dashes under a header, as Format-Table and database shells print them.</summary>
    private static bool IsRule(Row row, int reach) =>
        Enumerable.Range(0, reach).All(column => row.Label(column).Trim().Trim('-').IsEmpty)
        && Enumerable.Range(0, reach).Any(column => row.Label(column).Trim().Length > 1);

    private void ReadUnusual(Row row, long number, RowParser parser)
    {
        int reach = row.Reach(),
            width = Layout.Headings.Length;
        if (
            reach == 0
            || (row.Label(0) is ['#' or '`' or 's', ..] && HeaderFinder.IsDirective(row))
            || (row.Label(0) is ['-', ..] && width > 1 && IsRule(row, reach))
        )
        {
            parser.Batch.Skipped++;
            return;
        }
        if (reach > width || (row.Width < width && !AllowsShortRows))
            throw FileSource.Malformed(
                $"There are {TextFormat.Of(reach)} fields in {parser.Place(number)}, but the header in {Place} has {TextFormat.Of(width)}. "
                    + (
                        reach > width
                            ? "Give every column a name, put quotes around a value that holds the delimiter, or give -Delimiter."
                            : "Write - where a value is missing."
                    )
            );

        int filled = 0;
        while (row.IsBlank(filled))
            filled++;
        var marks = TotalsRow.MarksOf(NumberText.Trim(row.Label(filled)));
        if (row.Width < width)
            marks |= RowMarks.Short;
        if (reach == 1 && width > 1 && row.Label(0).Trim().IndexOf(' ') > 0 && row.Read(0).Kind == ValueKind.Text)
            marks |= RowMarks.Note;
        if (!Array.TrueForAll(unnamed, row.IsBlank))
            marks |= RowMarks.Unnamed;
        parser.Add(Layout, row, number, marks);
    }
}
