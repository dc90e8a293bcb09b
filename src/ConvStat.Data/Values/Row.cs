using System.Runtime.CompilerServices;

namespace ConvStat.Data.Values;

/// <summary>The current row of any source. A column past its end is blank.</summary>
internal abstract class Row
{
    public abstract int Width { get; }

    /// <summary>A field's text, without allocating. False for a field that holds something else.</summary>
    public abstract bool TryGetText(int column, out ReadOnlySpan<char> text);

    /// <summary>The digits of a field that the source itself marks as a number, as JSON does.</summary>
    public virtual bool TryGetDigits(int column, out ReadOnlySpan<char> digits)
    {
        digits = default;
        return false;
    }

    /// <summary>Whether a field may be read though nobody asked for it. A property can be slow to compute.</summary>
    public virtual bool IsAtHand(int column) => true;

    /// <summary>A field's value, without any wrapper of PowerShell's.</summary>
    public abstract object? GetValue(int column);

    /// <summary>Any field as text; blank for the column -1, which stands for a property that the row lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Label(int column) =>
        column < 0 ? []
        : TryGetText(column, out var text) ? text
        : ObjectValues.Label(GetValue(column)).AsSpan();

    public Reading Read(int column) =>
        column < 0 ? default
        : TryGetText(column, out var text) ? NumberText.Read(text)
        : ObjectValues.Read(GetValue(column));

    public bool IsBlank(int column) => NumberText.Trim(Label(column)).IsEmpty;

    /// <summary>The number of fields up to the last that is not blank.</summary>
    public int Reach()
    {
        int reach = Width;
        while (reach > 0 && IsBlank(reach - 1))
            reach--;
        return reach;
    }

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
