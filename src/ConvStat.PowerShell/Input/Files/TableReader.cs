using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>Feeds the rows of a CSV file or a worksheet to an intake: the header, then the data without blank or totals rows.</summary>
/// <param name="headerNumber">The header's row number, from 1; 0 where none was found.</param>
internal sealed class TableReader(DatasetBuilder builder, long headerNumber, Func<long, string> place)
{
    /// <summary>As many columns as a worksheet has.</summary>
    public const int MostColumns = 16_384;

    private Layout? layout;
    private (Row Row, long Number)? held;
    private TotalsRow? totals;

    [MethodImpl(Vectors.Hot)]
    public void Add(Row row, long number)
    {
        if (layout is null)
        {
            if (number >= headerNumber)
                Start(row, number);
            return;
        }
        // Most rows begin with a plain character and are no wider than the header, which rules out all that follows.
        var first = row.Label(0);
        if (first.IsEmpty || first[0] is <= ' ' or '`' or > '~' || row.Width > layout.Headings.Length)
        {
            int reach = HeaderFinder.Reach(row);
            if (reach == 0 || (reach == 1 && first is "```"))
                return;
            if (reach > layout.Headings.Length)
                throw DataFile.Malformed(
                    $"There are {TextFormat.Of(reach)} cells in {place(number)}, but the header in {place(headerNumber)} has {TextFormat.Of(layout.Headings.Length)}. "
                        + "Give every column a name, put quotes around a value that holds the delimiter, or give -Delimiter."
                );
        }
        if (held is var (earlier, earlierNumber))
        {
            held = null;
            builder.Add(layout, earlier, earlierNumber);
        }
        if (totals!.Suspects(row, first))
            held = (row.Copy(), number);
        else
            builder.Add(layout, row, number);
    }

    public Dataset Finish()
    {
        if (layout is null)
            throw new ConvStatException(ErrorId.NoData, "There are no rows. Check that the export finished.");
        if (held is var (row, last) && totals!.NamesVariables)
            builder.Add(layout, row, last);
        var data = builder.Finish();
        if (held is var (_, number))
            data.Warnings.Add(
                totals!.NamesVariables
                    ? $"The last row, {place(number)}, adds up the rows above it, and was counted as data. If it is a row of totals, remove it."
                    : $"The last row, {place(number)}, is labelled as totals and was left out."
            );
        return data;
    }

    private void Start(Row row, long number)
    {
        int reach = HeaderFinder.Reach(row);
        if (reach == 0)
            return;
        if (reach > MostColumns)
            throw new ConvStatException(
                ErrorId.TooManyVariables,
                $"There are more than {TextFormat.Count(MostColumns)} cells in {place(number)}. Put each observation in a row of its own."
            );
        if (headerNumber == 0)
            throw DataFile.Malformed(
                $"There is no header: {place(number)} already holds values. Add a row with the names of the columns."
            );
        layout = builder.Bind(HeaderFinder.Headings(row));
        totals = new(layout);
        builder.CheckHeadings();
    }
}
