using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>A row without a time is an error, unless it has nothing to count.</summary>
internal static class UndatedRows
{
    /// <param name="isWanted">False for a long row of a variable that is not tallied.</param>
    /// <returns>Whether the row still has a group.</returns>
    public static bool KeepsGroup(
        in ParsedRow row,
        ReadOnlySpan<Field> fields,
        bool isWanted,
        bool isFirst,
        Func<long, string> place
    )
    {
        var options = row.Layout.Options;
        bool counts = false;
        foreach (ref readonly var field in fields)
            counts |=
                field.Kind >= ValueKind.List || (field.Kind == ValueKind.Text && row.Key.Kind == TimeKind.Invalid);
        if (!counts || !isWanted)
            return options.Period is null;
        if (row.Layout.Time.Index == -1 && isFirst)
            throw Layout.MissingProperty(options.TimeProperty!, row.Layout.Headings).In(place(row.Number));
        throw new ConvStatException(
            ErrorId.InvalidTime,
            row.Key.Kind == TimeKind.Missing
                ? $"'{options.TimeProperty}' has no time in {place(row.Number)}. Fill it in or remove the row; for rows in time order, give -InOrder instead."
                : $"'{options.TimeProperty}' is {TextFormat.Quote((string)row.Detail!)} in {place(row.Number)}, which is not a time with a full date. "
                    + "Use a form like 2026-03-01T14:00:00Z or Unix time, give -Culture for a local one, or give -InOrder instead."
        );
    }
}
