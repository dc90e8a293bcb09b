using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConvStat.Data.Values;

/// <summary>A field's text, and where it stood.</summary>
/// <param name="Item">Its place in a field that holds an array, from 1; otherwise 0.</param>
internal sealed record FieldLocation(long Row, string Text, int Item = 0);

/// <summary>What a column's numbers have shown of its decimal mark. Each part only ever leaves its default, so threads may share it.</summary>
internal class DecimalMarks(string name)
{
    private FieldLocation? doubtfulPoint,
        doubtfulComma;

    public string Name => name;

    public bool ShowsPoint { get; private set; }

    public bool ShowsComma { get; private set; }

    public bool HasDoubtfulPoint => doubtfulPoint is not null;

    /// <summary>Notes what a number's spelling says about the decimal mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteMark(in Field field, long row)
    {
        if (field.Kind > ValueKind.Number)
            Note(
                field.Kind,
                field.Kind == ValueKind.DoubtfulPoint && doubtfulPoint is null
                || field.Kind == ValueKind.DoubtfulComma && doubtfulComma is null
                    ? new(row, field.Text)
                    : null
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(ValueKind kind, FieldLocation? where)
    {
        if (kind == ValueKind.PointNumber)
            ShowsPoint = true;
        else if (kind == ValueKind.CommaNumber)
            ShowsComma = true;
        else if (kind == ValueKind.DoubtfulPoint)
            doubtfulPoint ??= where;
        else if (kind == ValueKind.DoubtfulComma)
            doubtfulComma ??= where;
    }

    /// <summary>Whether the column uses a decimal comma, or else the text that cannot be read without knowing.</summary>
    /// <param name="commaNearby">The rest of the source suggests decimal commas, so even 1.234 is in doubt.</param>
    public (bool DecimalComma, FieldLocation? Doubt) DecimalMark(CultureInfo? culture, bool commaNearby) =>
        ShowsPoint != ShowsComma ? (ShowsComma, null)
        : culture is not null ? (culture.NumberFormat.NumberDecimalSeparator == ",", null)
        : (false, doubtfulComma ?? (ShowsComma || commaNearby ? doubtfulPoint : null));

    /// <summary>For a column whose numbers were used as they came, as if the mark were a point: the text for which that may have been wrong.</summary>
    public FieldLocation? DoubtOfPoint(CultureInfo? culture, bool commaNearby) =>
        DecimalMark(culture, commaNearby) is var (comma, doubt) && comma && culture is null
            ? doubtfulComma ?? doubtfulPoint
            : doubt;

    public ConvStatException Ambiguous(FieldLocation doubt, Func<long, string> place) =>
        new(
            ErrorId.AmbiguousNumber,
            $"'{name}' is {TextFormat.Quote(doubt.Text)} in {place(doubt.Row)}, which could hold a decimal mark or a thousands separator, "
                + "and nothing else in the column settles it. Give -Culture: en-US for a decimal point, de-DE for a decimal comma."
        );
}
