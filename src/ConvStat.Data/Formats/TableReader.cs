using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats;

/// <summary>Counts the rows of a table in order, without the totals and notes at its foot, and says what was odd about them.</summary>
internal sealed class TableReader(InputFile file, DatasetBuilder builder)
{
    private const int MostFooterRows = 20;

    private readonly TotalsRow totals = new();
    private readonly ForeignLines foreign = new();

    // Rows that are a footer if nothing else follows them.
    private readonly List<(ParsedRow Row, Field[] Fields)> held = [];
    private long rows,
        leftOut,
        skipped,
        shortRows,
        firstShort,
        firstUnnamed;
    private bool labelIsData,
        summaryIsData,
        hasHeader;
    private (long Number, bool Likely) last;

    /// <summary>Counts the next rows of a table that has one header, which must have every column that was named.</summary>
    public void Add(RowBatch batch, TableHeader? header)
    {
        if (!hasHeader && header is not null)
        {
            file.Decisions.Add($"header: {header.Place}");
            builder.CheckHeadings(header.Layout);
            hasHeader = true;
        }
        Add(batch);
    }

    [MethodImpl(Jit.Hot)]
    public void Add(RowBatch batch)
    {
        skipped += batch.Skipped;
        foreign.Add(batch.Foreign);
        for (int i = 0; i < batch.Count; i++)
        {
            ref readonly var row = ref batch[i];
            if (row.Marks == RowMarks.LeftOut)
            {
                leftOut++;
                builder.Add(row, []);
            }
            else if (
                rows >= TotalsRow.MostRowsAdded
                && held.Count == 0
                && (row.Marks == RowMarks.None || (row.Marks == RowMarks.TotalsLabel && labelIsData))
            )
            {
                (rows, last) = (rows + 1, default);
                builder.Add(row, batch.FieldsOf(row));
            }
            else
            {
                AddOrHold(row, batch.FieldsOf(row));
            }
        }
    }

    public Dataset Finish()
    {
        foreign.CheckBeside(
            rows + held.Count + leftOut,
            file.Format.Pattern is null
                ? "Keep only the log's own lines, as with Select-String, or describe the wanted ones with -Pattern."
                : "Correct -Pattern, or keep only the lines that it is for, as with Select-String."
        );
        if (
            held is [var (lone, loneFields)]
            && (lone.Marks & RowMarks.ExtremeLabel) != 0
            && !totals.IsExtreme(loneFields)
        )
            Release();
        if (!hasHeader && rows + held.Count + leftOut == 0)
            throw new ConvStatException(ErrorId.NoData, "There are no rows. Check that the export finished.")
            {
                IsEmptySource = true,
            };
        var data = builder.Finish();
        if (foreign.Warning is { } unfit)
            data.Warnings.Add(unfit);
        if (held is [var (footer, _), ..])
            data.Warnings.Add(
                $"The last {(held.Count == 1 ? "row," : $"{TextFormat.Of(held.Count)} rows, from")} {builder.Place(footer.Number)}, "
                    + (
                        (footer.Marks & RowMarks.TotalsLabel) != 0 ? "labelled as totals,"
                        : (footer.Marks & RowMarks.SummaryLabel) != 0 ? "labelled as a summary,"
                        : "with a note and no data,"
                    )
                    + $" {(held.Count == 1 ? "was" : "were")} left out."
            );
        if (last.Likely)
            data.Warnings.Add(
                $"The last row, {builder.Place(last.Number)}, adds up the rows above it, and was counted as data. If it is a row of totals, remove it."
            );
        if (shortRows > 0)
            data.Warnings.Add(
                $"{TextFormat.Counted(shortRows, "row")} {(shortRows == 1 ? "is" : "are")} short of fields, the first in {builder.Place(firstShort)}. "
                    + "The last ones count as missing. If a value holds a line break, the row is split and its values are in the wrong columns."
            );
        if (firstUnnamed > 0)
            data.Warnings.Add(
                $"A column has data under a blank heading, as in {builder.Place(firstUnnamed)}, and was left out. Give it a name to tally it."
            );

        var used = new HashSet<string>(
            data.VariableNames.Concat(builder.Options.Structure).Concat(builder.JoinedHeadings),
            Names.Comparer
        );
        var columns = builder
            .Headings.Where(heading => heading.Length > 0)
            .ToLookup(heading =>
                used.Contains(heading) || builder.Options.Structure.Any(name => builder.Options.Means(name, heading))
            );
        file.Decisions.Add($"columns used: {List(columns[true])}; left out: {List(columns[false])}");
        file.Decisions.Add(
            $"rows: {TextFormat.Count(rows)} read, {TextFormat.Count(shortRows)} short, {TextFormat.Count(skipped + held.Count + foreign.Count)} skipped"
                + (leftOut > 0 ? $", {TextFormat.Count(leftOut)} left out by -Where" : "")
        );
        return data;

        static string List(IEnumerable<string> names) => names.Any() ? TextFormat.List(names, 50) : "none";
    }

    private static bool HasNumber(ReadOnlySpan<Field> fields)
    {
        foreach (ref readonly var field in fields)
        {
            if (field.IsNumber)
                return true;
        }
        return false;
    }

    [MethodImpl(Jit.Hot)]
    private void AddOrHold(in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        // In long rows "Total" is a likely name of a variable, so there the label alone proves nothing.
        const RowMarks Labels = RowMarks.TotalsLabel | RowMarks.SummaryLabel;
        bool labelled = (row.Marks & RowMarks.TotalsLabel) != 0 && !row.Layout.HoldsSamples;
        bool isTotals = labelled && !labelIsData && row.Layout.Name != 0;
        labelIsData |= labelled;
        isTotals |=
            (row.Marks & RowMarks.SummaryLabel) != 0
            && !summaryIsData
            && rows >= 2
            && row.Layout is { HoldsSamples: false, Name: not 0 }
            && !row.Layout.Groups.Contains(0);
        bool followsTotals = held.Count > 0 && (held[0].Row.Marks & Labels) != 0;
        bool continues =
            (row.Marks & RowMarks.Note) != 0
            || (followsTotals && (isTotals || (row.Marks & RowMarks.SummaryLabel) != 0 || !HasNumber(fields)));
        if (!continues || held.Count == MostFooterRows)
            Release();
        if (isTotals || continues)
            held.Add((row, fields.ToArray()));
        else
            Count(row, fields);
    }

    /// <summary>Counts the rows that turned out to be no footer.</summary>
    private void Release()
    {
        foreach (var (earlier, earlierFields) in held)
            Count(earlier, earlierFields);
        held.Clear();
    }

    [MethodImpl(Jit.Hot)]
    private void Count(in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        if ((row.Marks & RowMarks.Short) != 0 && shortRows++ == 0)
            firstShort = row.Number;
        if ((row.Marks & RowMarks.Unnamed) != 0 && firstUnnamed == 0)
            firstUnnamed = row.Number;
        summaryIsData |= (row.Marks & RowMarks.SummaryLabel) != 0;
        totals.Add(row, fields);
        last = (
            row.Number,
            ++rows <= TotalsRow.MostRowsAdded
                && ((row.Marks & RowMarks.TotalsLabel) != 0 ? totals.AddsUp : totals.AddsUpMany)
        );
        builder.Add(row, fields);
    }
}
