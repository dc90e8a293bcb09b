using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Data.Values;

/// <summary>A field once it has been read. Most numbers fit a mantissa and a scale, which is far quicker than a decimal.</summary>
internal struct Field
{
    /// <summary>A mantissa below this leaves room for its scale and kind in one 64-bit key.</summary>
    public const long MostMantissa = 1L << 55;

    /// <summary>The scale of a number that <see cref="Detail"/> holds as a decimal.</summary>
    public const byte Large = 31;

    public static readonly long[] PowersOfTen = [.. Enumerable.Range(0, 19).Select(power => (long)Math.Pow(10, power))];

    public long Mantissa;

    /// <summary>What a text field or a doubtful duration held, the fields of a list, or a large number.</summary>
    public object? Detail;
    public byte Scale;
    public ValueKind Kind;
    public bool IsDuration;

    public readonly bool IsNumber => Kind >= ValueKind.Number;

    public readonly decimal Value => Scale == Large ? (decimal)Detail! : Decimals.Of(Mantissa, Scale);

    public readonly double Approximate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Scale == 0 ? Mantissa
            : Scale == Large ? (double)(decimal)Detail!
            : (double)Mantissa / PowersOfTen[Scale];
    }

    public readonly Reading Reading => new(Kind, IsNumber ? Value : 0);

    /// <summary>The field as a message quotes it.</summary>
    public readonly string Text =>
        !IsNumber ? ObjectValues.Label(Detail is Field[] items ? items.Select(item => item.Text) : Detail)
        : Detail is string written ? written
        : Kind == ValueKind.DoubtfulComma ? TextFormat.Of(Value).Replace('.', ',')
        : TextFormat.Of(Value);

    public static Field Of(Reading reading)
    {
        var field = new Field { Kind = reading.Kind, IsDuration = reading.IsDuration };
        int[] bits = decimal.GetBits(reading.IsDoubtful ? reading.Value : Decimals.Trim(reading.Value));
        (field.Mantissa, field.Scale) = (((long)bits[1] << 32) | (uint)bits[0], (byte)(bits[3] >> 16));
        if (bits[2] != 0 || field.Mantissa is < 0 or >= MostMantissa || field.Scale >= PowersOfTen.Length)
            (field.Detail, field.Scale) = (reading.Value, Large);
        else if (bits[3] < 0)
            field.Mantissa = -field.Mantissa;
        return field;
    }

    /// <summary>Whether any of the fields is not missing.</summary>
    public static bool AnyHasValue(ReadOnlySpan<Field> fields)
    {
        foreach (ref readonly var field in fields)
        {
            if (field.Kind > ValueKind.Dash)
                return true;
        }
        return false;
    }

    /// <summary>Sets a number in place, which is quicker than copying a field that can hold a reference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(ValueKind kind, long mantissa, int scale)
    {
        Mantissa = mantissa;
        Detail = null;
        Scale = (byte)scale;
        Kind = kind;
        IsDuration = false;
    }

    /// <summary>Moves to the nearest multiple of a positive step, as <see cref="Decimals.RoundTo"/> does.</summary>
    [MethodImpl(Jit.Hot)]
    public void RoundTo(in Field step)
    {
        int scale = Math.Max(Scale, step.Scale);
        if (
            scale == Large
            || Math.Abs((double)Mantissa) * PowersOfTen[scale - Scale]
                + (double)step.Mantissa * PowersOfTen[scale - step.Scale]
                >= MostMantissa
        )
        {
            this = Of(new(Kind, Decimals.RoundTo(Value, step.Value)));
            return;
        }
        long size = Math.Abs(Mantissa) * PowersOfTen[scale - Scale],
            unit = step.Mantissa * PowersOfTen[scale - step.Scale];
        long multiples = unit == 1 ? size : (2 * size + unit) / (2 * unit);
        (Mantissa, Scale) = ((Mantissa < 0 ? -multiples : multiples) * step.Mantissa, step.Scale);
    }
}
