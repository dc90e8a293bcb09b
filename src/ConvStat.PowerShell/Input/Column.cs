using System.Globalization;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input;

/// <summary>What is known about one variable across all groups: whether it is numeric, and its decimal mark.</summary>
internal sealed class Column(string name, int index)
{
    private FieldLocation? doubtfulPoint,
        doubtfulComma;

    public string Name => name;

    public int Index => index;

    public long Numbers { get; set; }

    public long Texts { get; set; }

    public FieldLocation? FirstText { get; set; }

    public bool ShowsPoint { get; private set; }

    public bool ShowsComma { get; private set; }

    /// <summary>Notes what a number's spelling says about the decimal mark.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Note(Reading reading, long row)
    {
        Numbers++;
        ShowsPoint |= reading.Kind == CellKind.PointNumber;
        ShowsComma |= reading.Kind == CellKind.CommaNumber;
        if (reading.Kind == CellKind.DoubtfulPoint)
            doubtfulPoint ??= new(row, TextFormat.Of(reading.Value));
        if (reading.Kind == CellKind.DoubtfulComma)
            doubtfulComma ??= new(row, TextFormat.Of(reading.Value).Replace('.', ','));
    }

    /// <summary>Whether the column uses a decimal comma, or else the text that cannot be read without knowing.</summary>
    /// <param name="commaNearby">The rest of the source suggests decimal commas, so even 1.234 is in doubt.</param>
    public (bool DecimalComma, FieldLocation? Doubt) DecimalMark(CultureInfo? culture, bool commaNearby) =>
        culture is not null ? (culture.NumberFormat.NumberDecimalSeparator == ",", null)
        : ShowsPoint != ShowsComma ? (ShowsComma, null)
        : (false, doubtfulComma ?? (ShowsComma || commaNearby ? doubtfulPoint : null));
}

/// <summary>A cell's text, and where it stood.</summary>
/// <param name="Item">Its place in a cell that holds an array, from 1; otherwise 0.</param>
internal sealed record FieldLocation(long Row, string Text, int Item = 0);
