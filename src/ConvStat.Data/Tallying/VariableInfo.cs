using System.Globalization;
using System.Runtime.CompilerServices;
using ConvStat.Data.Values;
using ConvStat.Numerics;

namespace ConvStat.Data.Tallying;

/// <summary>A field's text, and where it stood.</summary>
/// <param name="Item">Its place in a field that holds an array, from 1; otherwise 0.</param>
internal sealed record FieldLocation(long Row, string Text, int Item = 0);

/// <summary>What is known about one variable across all groups: whether it is numeric, and how it writes its numbers.</summary>
internal sealed class VariableInfo(string name, int index)
{
    /// <summary>The low bits of a code hold its scale, and the two above them which mark is in doubt.</summary>
    private const int ScaleBits = 5;

    /// <summary>Where the digits begin.</summary>
    public const int ValueShift = ScaleBits + 2;

    private readonly List<decimal> large = [];
    private Dictionary<decimal, int>? largePlaces;
    private FieldLocation? doubtfulPoint,
        doubtfulComma;

    public string Name => name;

    public int Index => index;

    /// <summary>The step to which its plain numbers are rounded, in their own unit. It is no number where they are not.</summary>
    public Field Step { get; init; }

    public long Numbers { get; set; }

    public long Texts { get; set; }

    public long Dashes { get; set; }

    /// <summary>The numbers that had a unit of time, and the others that were 0, which needs none.</summary>
    public long Durations { get; set; }

    public long PlainZeros { get; set; }

    public FieldLocation? FirstText { get; set; }

    public bool ShowsPoint { get; private set; }

    public bool ShowsComma { get; private set; }

    public bool HasDoubtfulPoint => doubtfulPoint is not null;

    /// <summary>Notes what a number's spelling says about the decimal mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteMark(in Field field, long row)
    {
        ShowsPoint |= field.Kind == ValueKind.PointNumber;
        ShowsComma |= field.Kind == ValueKind.CommaNumber;
        if (field.Kind == ValueKind.DoubtfulPoint)
            doubtfulPoint ??= new(row, field.Text);
        if (field.Kind == ValueKind.DoubtfulComma)
            doubtfulComma ??= new(row, field.Text);
    }

    /// <summary>Whether the variable uses a decimal comma, or else the text that cannot be read without knowing.</summary>
    /// <param name="commaNearby">The rest of the source suggests decimal commas, so even 1.234 is in doubt.</param>
    public (bool DecimalComma, FieldLocation? Doubt) DecimalMark(CultureInfo? culture, bool commaNearby) =>
        ShowsPoint != ShowsComma ? (ShowsComma, null)
        : culture is not null ? (culture.NumberFormat.NumberDecimalSeparator == ",", null)
        : (false, doubtfulComma ?? (ShowsComma || commaNearby ? doubtfulPoint : null));

    public ConvStatException Ambiguous(FieldLocation doubt, Func<long, string> place) =>
        new(
            ErrorId.AmbiguousNumber,
            $"'{name}' is {TextFormat.Quote(doubt.Text)} in {place(doubt.Row)}, which could hold a decimal mark or a thousands separator, "
                + "and nothing else in the column settles it. Give -Culture: en-US for a decimal point, de-DE for a decimal comma."
        );

    /// <summary>A number as the 64 bits that a tally counts it by. One whose mark is in doubt keeps that doubt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Encode(in Field field) =>
        ((field.Scale == Field.Large ? PlaceOf(field.Value) : field.Mantissa) << ValueShift)
        | ((long)Math.Max(0, (int)field.Kind - (int)ValueKind.CommaNumber) << ScaleBits)
        | field.Scale;

    /// <summary>The number of a code. One that was in doubt is rounded only now.</summary>
    public decimal Decode(long code, bool decimalComma)
    {
        int scale = (int)code & ((1 << ScaleBits) - 1),
            doubt = (int)(code >> ScaleBits) & 3;
        decimal value =
            scale == Field.Large ? large[(int)(code >> ValueShift)] : Decimals.Of(code >> ValueShift, scale);
        if (doubt == 0)
            return value;
        value = new Reading(ValueKind.CommaNumber + (byte)doubt, value).Settle(decimalComma);
        return Step.IsNumber ? Decimals.RoundTo(value, Step.Value) : value;
    }

    private int PlaceOf(decimal value)
    {
        if (!(largePlaces ??= []).TryGetValue(value, out int place))
        {
            largePlaces[value] = place = large.Count;
            large.Add(value);
        }
        return place;
    }
}
