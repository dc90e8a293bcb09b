using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>Notices a row of totals at the end of a table, which would otherwise count as one huge observation.</summary>
internal sealed class TotalsRow(Layout layout)
{
    private static readonly string[] Labels = ["Total", "Totals", "Sum", "Grand total", "Total:"];

    private bool labelIsData;
    private double sum,
        largest;

    /// <summary>In long rows "Total" is a likely name of a variable, so there the label alone proves nothing.</summary>
    public bool NamesVariables { get; } = layout.Name == 0;

    /// <summary>Whether this row would be totals, if it were the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Suspects(Row row, ReadOnlySpan<char> first)
    {
        if (NamesVariables)
            return AddsUp(row) && IsLabel(first);
        if (!IsLabel(first))
            return false;
        (bool suspect, labelIsData) = (!labelIsData, true);
        return suspect;
    }

    [MethodImpl(Vectors.Hot)]
    private static bool IsLabel(ReadOnlySpan<char> text)
    {
        if (text.Length < 3 || (text[0] | 0x20) is not ('t' or 's' or 'g'))
            return false;
        foreach (string label in Labels)
        {
            if (text.TrimEnd().Equals(label.AsSpan(), StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return false;
    }

    /// <summary>Whether the row's count, or else its value, is the sum of all those above it.</summary>
    [MethodImpl(Vectors.Hot)]
    private bool AddsUp(Row row)
    {
        int cell = layout.Count >= 0 ? layout.Count : layout.Value;
        double value =
            row.TryGetText(cell, out var text) && NumberText.IsSmallWhole(text, out int whole)
                ? whole
                : (double)row.Read(cell).Value;
        bool addsUp = sum > 2 * largest && Math.Abs(value - sum) <= 1e-9 * sum;
        (sum, largest) = (sum + value, value > largest ? value : largest);
        return addsUp;
    }
}
