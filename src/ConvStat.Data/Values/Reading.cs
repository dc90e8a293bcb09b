namespace ConvStat.Data.Values;

/// <summary>What a field turned out to hold.</summary>
internal enum ValueKind : byte
{
    Missing,

    /// <summary>A lone dash. It is missing, but does not make a column of text pass for numbers.</summary>
    Dash,
    Text,

    /// <summary>Several observations.</summary>
    List,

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

internal readonly record struct Reading(ValueKind Kind, decimal Value = 0)
{
    /// <summary>Whether the value is a length of time, in milliseconds.</summary>
    public bool IsDuration { get; init; }

    public bool IsNumber => Kind >= ValueKind.Number;

    public bool IsDoubtful => Kind >= ValueKind.DoubtfulPoint;

    /// <summary>The value, once the column's decimal mark is known.</summary>
    public decimal Settle(bool decimalComma) =>
        Kind == (decimalComma ? ValueKind.DoubtfulPoint : ValueKind.DoubtfulComma) ? Value * 1000 : Value;
}
