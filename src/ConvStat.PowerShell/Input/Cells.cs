using System.Collections;
using System.Data;
using System.Globalization;
using System.Management.Automation;
using System.Numerics;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input;

/// <summary>Reads the .NET objects that cells and parameters hold.</summary>
internal static class Cells
{
    /// <summary>The object without PowerShell's wrapper. A custom object is nothing but its wrapper, and keeps it.</summary>
    public static object? Unwrap(object? value) =>
        value is PSObject wrapper
            ? wrapper.BaseObject is not PSCustomObject
                ? wrapper.BaseObject
                : wrapper == System.Management.Automation.Internal.AutomationNull.Value
                    ? null
                    : wrapper
            : value is DBNull
                ? null
                : value;

    /// <summary>Whether an unwrapped object is one observation, and not a row or a collection.</summary>
    public static bool IsScalar(object? value) =>
        value is null or string or DBNull || (value is ValueType and IComparable);

    /// <summary>The unwrapped items of a collection, or null for anything else.</summary>
    public static IEnumerable<object?>? Items(object? value) =>
        value switch
        {
            string or IDictionary => null,
            DataTable table => table.Rows.Cast<object?>(),
            IEnumerable items => items.Cast<object?>().Select(Unwrap),
            _ => null,
        };

    /// <summary>The items of a collection, one item for anything else, and none for null.</summary>
    public static IEnumerable<object?> ItemsOrSelf(object? value) => Items(value) ?? (value is null ? [] : [value]);

    /// <summary>An entry of a dictionary or a property of an object, whatever the case of its name.</summary>
    public static object? Field(object? owner, string name)
    {
        if (Unwrap(owner) is IDictionary dictionary)
            return Unwrap(
                dictionary.Keys.Cast<object>().FirstOrDefault(key => Names.Same(Label(key), name)) is { } found
                    ? dictionary[found]
                    : null
            );
        return owner is null ? null : Unwrap(PSObject.AsPSObject(owner).Properties[name]?.Value);
    }

    /// <summary>A dictionary's entries. Those of a hashtable are sorted, since its own order changes from run to run.</summary>
    public static IEnumerable<(string Name, object? Value)> Entries(IDictionary dictionary)
    {
        var entries = dictionary.Keys.Cast<object>().Select(key => (Name: Label(key), Value: Unwrap(dictionary[key])));
        return dictionary.GetType() == typeof(Hashtable)
            ? entries.OrderBy(entry => entry.Name, Names.Comparer)
            : entries;
    }

    /// <summary>An object as the text that names a group or a variable.</summary>
    public static string Label(object? value) =>
        Unwrap(value) switch
        {
            DateTime time => time.ToString(
                time.TimeOfDay == default && time.Kind == DateTimeKind.Unspecified
                    ? "yyyy-MM-dd"
                    : "yyyy-MM-ddTHH:mm:ss.FFFFFFFK",
                CultureInfo.InvariantCulture
            ),
            decimal number => TextFormat.Of(Decimals.Trim(number)),
            var other => Items(other) is { } items ? string.Join(" ", items.Select(Label)) : TextFormat.Of(other),
        };

    /// <param name="value">Unwrapped.</param>
    public static Reading Read(object? value) =>
        value switch
        {
            null or DBNull or double.NaN or float.NaN => default,
            string text => NumberText.Read(text.AsSpan()),
            bool flag => new(CellKind.Number, flag ? 1 : 0),
            decimal or int or long or short or byte or uint or ulong or ushort or sbyte => new(
                CellKind.Number,
                Convert.ToDecimal(value, CultureInfo.InvariantCulture)
            ),
            double number => ReadFloat(number, "E14"),
            float number => ReadFloat(number, "E6"),
            BigInteger or char or IntPtr or UIntPtr => NumberText.ReadInvariant(TextFormat.Of(value)),
            // The numeric types that netstandard2.0 cannot name.
            ValueType when value.GetType().Name is "Half" or "Int128" or "UInt128" => NumberText.ReadInvariant(
                TextFormat.Of(value)
            ),
            _ => new(CellKind.Text),
        };

    /// <summary>A number that stands alone, where no column can settle a doubtful comma.</summary>
    public static bool TryReadNumber(object? value, out decimal number)
    {
        var reading = Read(Unwrap(value));
        number = reading.Value;
        return reading.IsNumber && reading.Kind != CellKind.DoubtfulComma;
    }

    public static bool IsCount(decimal number) => number >= 0 && number <= long.MaxValue && number % 1 == 0;

    /// <summary>A whole number is exact. Any other is cut to the digits that its type can be trusted for.</summary>
    private static Reading ReadFloat(double number, string format) =>
        number != Math.Floor(number) ? NumberText.ReadInvariant(number.ToString(format, CultureInfo.InvariantCulture))
        : Math.Abs(number) < 9e18 ? new(CellKind.Number, (long)number)
        : Math.Abs(number) < 7.9e28 ? new(CellKind.Number, (decimal)new BigInteger(number))
        : new(CellKind.Text);
}
