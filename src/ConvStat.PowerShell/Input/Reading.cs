namespace ConvStat.PowerShell.Input;

/// <summary>What a cell turned out to hold.</summary>
internal enum CellKind : byte
{
    Missing,
    Text,

    /// <summary>A number that says nothing about its column's decimal mark.</summary>
    Number,

    /// <summary>A number that shows its column to use a decimal point, such as 1.5 or 1,234,567.</summary>
    PointNumber,

    /// <summary>A number that shows its column to use a decimal comma, such as 1,5 or 1.234.567.</summary>
    CommaNumber,

    /// <summary>Text like 1.234, whose value is a thousand times greater if the column uses a decimal comma.</summary>
    DoubtfulPoint,

    /// <summary>Text like 1,234, whose value is a thousand times greater if the column uses a decimal point.</summary>
    DoubtfulComma,
}

internal readonly record struct Reading(CellKind Kind, decimal Value = 0)
{
    public bool IsNumber => Kind >= CellKind.Number;

    public bool IsDoubtful => Kind >= CellKind.DoubtfulPoint;

    /// <summary>The value, once the column's decimal mark is known.</summary>
    public decimal Settle(bool decimalComma) =>
        Kind == (decimalComma ? CellKind.DoubtfulPoint : CellKind.DoubtfulComma) ? Value * 1000 : Value;
}
