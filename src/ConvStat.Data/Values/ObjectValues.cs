using System.Collections;
using System.Globalization;
using System.Numerics;
using ConvStat.Numerics;

namespace ConvStat.Data.Values;

/// <summary>A field that holds an object with properties of its own, which is neither a number nor a label.</summary>
internal sealed record NestedValue(Func<IEnumerable<string>> Names)
{
    public override string ToString() => "{...}";
}

/// <summary>Reads the .NET objects that fields and parameters hold.</summary>
internal static class ObjectValues
{
    /// <summary>Whether an object is one observation, and not a row or a collection.</summary>
    public static bool IsScalar(object? value) =>
        value is null or string or DBNull || (value is ValueType and IComparable);

    /// <summary>The items of a collection, or null for anything else.</summary>
    public static IEnumerable<object?>? Items(object? value) =>
        value is IEnumerable items and not (string or IDictionary) ? items.Cast<object?>() : null;

    /// <summary>An object as the text that names a group or a variable.</summary>
    public static string Label(object? value) =>
        value switch
        {
            DateTime time => time.ToString(
                time.TimeOfDay == default && time.Kind == DateTimeKind.Unspecified
                    ? "yyyy-MM-dd"
                    : "yyyy-MM-ddTHH:mm:ss.FFFFFFFK",
                CultureInfo.InvariantCulture
            ),
            decimal number => TextFormat.Of(Decimals.Trim(number)),
            _ => Items(value) is { } items ? string.Join(" ", items.Select(Label)) : TextFormat.Of(value),
        };

    public static Reading Read(object? value) =>
        value switch
        {
            null or DBNull or double.NaN or float.NaN => default,
            string text => NumberText.Read(text.AsSpan()),
            bool flag => new(ValueKind.Number, flag ? 1 : 0),
            decimal or int or long or short or byte or uint or ulong or ushort or sbyte => new(
                ValueKind.Number,
                Convert.ToDecimal(value, CultureInfo.InvariantCulture)
            ),
            double number => ReadFloat(number, "E14"),
            float number => ReadFloat(number, "E6"),
            BigInteger or char or IntPtr or UIntPtr => NumberText.ReadInvariant(TextFormat.Of(value)),

            // The numeric types that netstandard2.0 cannot name.
            ValueType when value.GetType().Name is "Half" or "Int128" or "UInt128" => NumberText.ReadInvariant(
                TextFormat.Of(value)
            ),
            _ => new(ValueKind.Text),
        };

    public static TimeReading ReadTime(object? value, CultureInfo? culture) =>
        value switch
        {
            DateTime time => TimeReading.Of(time),
            DateTimeOffset time => TimeReading.Of(time.DateTime, time.Offset),
            string text => TimeText.Read(text.AsSpan(), culture),
            bool => TimeReading.Invalid,
            IFormattable date when date.GetType().Name == "DateOnly" => TimeText.Read(
                date.ToString("O", null).AsSpan(),
                null
            ),

            // Fifteen digits would round a time in seconds up into the next millisecond.
            double number and (> 0 and < 1e14) => TimeText.Read(
                number.ToString("R", CultureInfo.InvariantCulture).AsSpan(),
                null
            ),
            _ => Read(value) switch
            {
                { IsNumber: true, Value: var number } => number % 1 == 0 && Math.Abs(number) < 1e18m
                    ? TimeText.OfDigits((long)number, 0)
                    : TimeText.OfNumber(number),
                { Kind: ValueKind.Missing } => default,
                _ => TimeReading.Invalid,
            },
        };

    /// <summary>A number that stands alone, where no column can settle a doubtful comma.</summary>
    public static bool TryReadNumber(object? value, out decimal number)
    {
        var reading = Read(value);
        number = reading.Value;
        return reading.IsNumber && reading.Kind != ValueKind.DoubtfulComma;
    }

    public static bool IsCount(decimal number) => number >= 0 && number <= long.MaxValue && number % 1 == 0;

    /// <summary>A whole number is exact. Any other is cut to the digits that its type can be trusted for.</summary>
    private static Reading ReadFloat(double number, string format) =>
        number != Math.Floor(number) ? NumberText.ReadInvariant(number.ToString(format, CultureInfo.InvariantCulture))
        : Math.Abs(number) < 9e18 ? new(ValueKind.Number, (long)number)
        : Math.Abs(number) < 7.9e28 ? new(ValueKind.Number, (decimal)new BigInteger(number))
        : new(ValueKind.Text);
}
