using System.Runtime.CompilerServices;
using ConvStat.Data.Values;
using ConvStat.Numerics;

namespace ConvStat.Data.Tallying;

/// <summary>What is known about one variable across all groups: whether it is numeric, and how it writes its numbers.</summary>
internal sealed class VariableInfo(string name, int index) : DecimalMarks(name)
{
    /// <summary>The low bits of a code hold its scale, and the two above them which mark is in doubt.</summary>
    private const int ScaleBits = 5;

    /// <summary>Where the digits begin.</summary>
    public const int ValueShift = ScaleBits + 2;

    private readonly List<decimal> large = [];
    private Dictionary<decimal, int>? largePlaces;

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

    /// <summary>Whether some number had decimals, even if they were rounded away.</summary>
    public bool HasFractions { get; set; }

    /// <summary>The least and the greatest of its numbers before they were rounded.</summary>
    public (double Least, double Greatest) Unrounded { get; set; } = (double.MaxValue, double.MinValue);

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
