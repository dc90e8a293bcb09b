using System.Runtime.CompilerServices;

namespace ConvStat.PowerShell.Input;

/// <summary>The current row of any source. A column past its end is blank.</summary>
internal abstract class Row
{
    public abstract int Width { get; }

    /// <summary>A cell's text, without allocating. False for a cell that holds something else.</summary>
    public abstract bool TryGetText(int column, out ReadOnlySpan<char> text);

    /// <summary>A cell's value, unwrapped.</summary>
    public abstract object? GetValue(int column);

    /// <summary>Any cell as text; blank for the column -1, which stands for a property that the row lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Label(int column) =>
        column < 0 ? []
        : TryGetText(column, out var text) ? text
        : Cells.Label(GetValue(column)).AsSpan();

    public Reading Read(int column) =>
        column < 0 ? default
        : TryGetText(column, out var text) ? NumberText.Read(text)
        : Cells.Read(GetValue(column));

    public bool IsBlank(int column) => NumberText.Trim(Label(column)).IsEmpty;

    public ValueRow Copy() => new([.. Enumerable.Range(0, Width).Select(GetValue)]);
}

/// <summary>A row of .NET objects.</summary>
internal sealed class ValueRow(object?[] values) : Row
{
    public object?[] Values => values;

    public override int Width => values.Length;

    public override bool TryGetText(int column, out ReadOnlySpan<char> text)
    {
        object? value = GetValue(column);
        text = (value as string).AsSpan();
        return value is null or string;
    }

    public override object? GetValue(int column) => (uint)column < (uint)values.Length ? values[column] : null;
}
