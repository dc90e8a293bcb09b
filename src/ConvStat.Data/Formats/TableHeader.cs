using System.Runtime.CompilerServices;
using ConvStat.Data.Formats.Json;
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

    // Whether a name lies inside one of the columns, which then holds JSON or a log line as text.
    private readonly bool holdsText;

    /// <param name="place">Where it stands, such as "line 1".</param>
    public TableHeader(string[] headings, RowOptions options, string place)
    {
        CheckWidth(headings.Length, place);
        Place = place;
        Layout = new(headings, options);
        holdsText = !Layout.HoldsSamples && options.LooksInsideAny(Layout.Headings);
        unnamed =
            options.Wanted is null && options.ValueProperty is null
                ? [.. Enumerable.Range(0, headings.Length).Where(column => Layout.Headings[column].Length == 0)]
                : [];
    }

    public Layout Layout { get; }

    public string Place { get; }

    /// <summary>Whether a row may lack its last fields. Where runs of spaces part them, it could lack any.</summary>
    public bool AllowsShortRows { get; init; } = true;

    /// <summary>The names of -Header, and a blank one for each further column.</summary>
    public static TableHeader Given(InputFile file, IEnumerable<Row> preview) =>
        new(
            [
                .. file.Format.Header!,
                .. Enumerable.Repeat(
                    "",
                    Math.Max(0, preview.Select(row => row.Width).DefaultIfEmpty().Max() - file.Format.Header!.Length)
                ),
            ],
            file.Rows,
            "-Header"
        );

    /// <summary>Whether a line that does not fit is left out as foreign.</summary>
    public bool IsOfServer { get; init; }

    public static void CheckWidth(int columns, string place)
    {
        if (columns > MostColumns)
            throw new ConvStatException(
                ErrorId.TooManyVariables,
                $"There are more than {TextFormat.Count(MostColumns)} columns in {place}. Put each observation in a row of its own."
            );
    }

    public static ConvStatException Absent(string place) =>
        FileSource.Malformed(
            $"There is no header: {place} already holds values. Name the columns with -Header, as in -Header A, B, C."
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
            && !holdsText
        )
            parser.Add(Layout, row, number, TotalsRow.MarksOf(first));
        else
            ReadUnusual(row, number, parser);
    }

    /// <summary>A server writes every field of a row. In a tool's table, a row of other width that has numbers may be data.</summary>
    private bool IsForeign(Row row, int reach) =>
        (reach > Layout.Headings.Length || row.Width < Layout.Headings.Length)
        && (IsOfServer || (!AllowsShortRows && !Enumerable.Range(0, reach).Any(column => row.Read(column).IsNumber)));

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
            || (row.Label(0) is ['#' or '`' or 's' or '\uFEFF', ..] && HeaderFinder.IsDirective(row))
            || (row.Label(0) is ['-', ..] && width > 1 && IsRule(row, reach))
        )
        {
            parser.Batch.Skipped++;
            return;
        }
        if (IsForeign(row, reach))
        {
            parser.Batch.Foreign.Add(number, string.Join(" ", HeaderFinder.Headings(row)).AsSpan());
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
        if (holdsText)
            NestedText.For(parser).Add(Layout.Headings, row, number);
        else
            parser.Add(Layout, row, number, marks);
    }
}
