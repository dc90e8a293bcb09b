using System.Runtime.CompilerServices;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats;

/// <summary>Notices a row of totals at the end of a table, which would otherwise count as one huge observation.</summary>
internal sealed class TotalsRow
{
    /// <summary>A longer table is a log, which has no totals.</summary>
    public const int MostRowsAdded = 100_000;

    private static readonly ILookup<int, (string Label, RowMarks Marks)> LabelsByLength = Labels(
            RowMarks.TotalsLabel,
            "Total",
            "Totals",
            "Sum",
            "Grand total",
            "Aggregated",
            "Aggregate",
            "Overall",
            "Summe",
            "Gesamt",
            "Gesamtergebnis"
        )
        .Concat(
            Labels(
                RowMarks.SummaryLabel,
                "Average",
                "Mean",
                "Median",
                "Minimum",
                "Maximum",
                "Count",
                "Avg",
                "StdDev",
                "Std Dev",
                "StDev",
                "Std",
                "Standard deviation",
                "Variance",
                "SD",
                "Std. Dev",
                "Mittelwert",
                "Durchschnitt"
            )
        )
        .Concat(Labels(RowMarks.SummaryLabel | RowMarks.ExtremeLabel, "Min", "Max"))
        .ToLookup(entry => entry.Label.Length);

    private static readonly (string Label, RowMarks Marks)[][] Candidates =
    [
        .. Enumerable.Range(0, 20).Select(length => LabelsByLength[length].ToArray()),
    ];

    private double sum,
        largest;
    private (double Least, double Greatest) range = (double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Whether the last row that was added holds the sum of all those before it.</summary>
    public bool AddsUp { get; private set; }

    /// <summary>Whether it does so for enough rows that it needs no label to be a likely total.</summary>
    public bool AddsUpMany { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RowMarks MarksOf(ReadOnlySpan<char> first) =>
        first.Length >= 2 && (first[0] | 0x20) is 't' or 's' or 'g' or 'a' or 'o' or 'm' or 'c' or 'v' or 'd'
            ? Find(first.TrimEnd(" \t:.=".AsSpan()))
            : RowMarks.None;

    /// <param name="fields">The row's count is added if it has one, and otherwise all its values.</param>
    public void Add(in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        double value = 0;
        foreach (ref readonly var field in row.Layout.Count >= 0 && fields.Length > 0 ? fields[..1] : fields)
            value += field.IsNumber ? field.Approximate : 0;
        if (fields is [{ IsNumber: true } leading, ..])
            range = (Math.Min(range.Least, leading.Approximate), Math.Max(range.Greatest, leading.Approximate));
        AddsUp = sum > 2 * largest && Math.Abs(value - sum) <= 1e-9 * sum;
        AddsUpMany = AddsUp && sum > 3 * largest && sum >= 10;
        (sum, largest) = (sum + value, Math.Max(value, largest));
    }

    /// <summary>Whether a row could hold the least or the greatest values of those before it.</summary>
    public bool IsExtreme(ReadOnlySpan<Field> fields) =>
        fields is not [{ IsNumber: true } leading, ..]
        || leading.Approximate == range.Least
        || leading.Approximate == range.Greatest;

    private static IEnumerable<(string Label, RowMarks Marks)> Labels(RowMarks marks, params string[] labels) =>
        labels.Select(label => (label, marks));

    [MethodImpl(Jit.Hot)]
    private static RowMarks Find(ReadOnlySpan<char> text)
    {
        foreach (var (label, marks) in text.Length < Candidates.Length ? Candidates[text.Length] : [])
        {
            if (
                (text[0] | 0x20) == (label[0] | 0x20)
                && text.Equals(label.AsSpan(), StringComparison.OrdinalIgnoreCase)
            )
                return marks;
        }
        return RowMarks.None;
    }
}
