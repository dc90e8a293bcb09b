using System.Collections;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using ConvStat.Data.Values;

namespace ConvStat.PowerShell.Binding;

/// <summary>Takes PowerShell's wrappers off objects, so that the rest of the module sees plain .NET values.</summary>
internal static class PSValues
{
    /// <summary>A custom object is nothing but its wrapper, and keeps it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object? Unwrap(object? value) =>
        value is PSObject wrapper ? Unwrap(wrapper)
        : value is DBNull ? null
        : value;

    /// <summary>A field of a row: a list has its items unwrapped too, and an object that is only its properties is marked as such.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object? Plain(object? value) => value is null or string or int ? value : PlainOther(Unwrap(value));

    /// <summary>The unwrapped items of a collection, or null for anything else.</summary>
    public static IEnumerable<object?>? Items(object? value) =>
        value is System.Data.DataTable table ? table.Rows.Cast<object?>() : ObjectValues.Items(value)?.Select(Unwrap);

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
        return owner is null ? null : Unwrap(ValueOf(PSObject.AsPSObject(owner).Properties[name]));
    }

    /// <summary>A property that throws, as many of a process do, is missing.</summary>
    public static object? ValueOf(PSPropertyInfo? property)
    {
        try
        {
            return property?.Value;
        }
        catch (GetValueException)
        {
            return null;
        }
    }

    /// <summary>A dictionary's entries. Those of a hashtable are sorted, since its own order changes from run to run.</summary>
    public static IEnumerable<(string Name, object? Value)> Entries(IDictionary dictionary)
    {
        var entries = dictionary.Keys.Cast<object>().Select(key => (Name: Label(key), Value: Unwrap(dictionary[key])));
        return dictionary.GetType() == typeof(Hashtable)
            ? entries.OrderBy(entry => entry.Name, Names.Comparer)
            : entries;
    }

    /// <summary>The same, or the properties of any other object.</summary>
    public static IEnumerable<(string Name, object? Value)> EntriesOrProperties(object item) =>
        Unwrap(item) is IDictionary dictionary
            ? Entries(dictionary)
            : PSObject.AsPSObject(item).Properties.Select(property => (property.Name, Unwrap(ValueOf(property))));

    /// <inheritdoc cref="ObjectValues.Label"/>
    public static string Label(object? value) => ObjectValues.Label(Plain(value));

    /// <inheritdoc cref="ObjectValues.TryReadNumber"/>
    public static bool TryReadNumber(object? value, out decimal number) =>
        ObjectValues.TryReadNumber(Unwrap(value), out number);

    /// <summary>An enum that was serialized is a number in a wrapper that still knows its name.</summary>
    [MethodImpl(Jit.Hot)]
    private static object? Unwrap(PSObject wrapper) =>
        wrapper.BaseObject switch
        {
            PSCustomObject => wrapper == System.Management.Automation.Internal.AutomationNull.Value ? null : wrapper,
            int
            or long
            or short
            or byte
            or uint
            or ulong
            or ushort
            or sbyte when wrapper.TypeNames is { Count: > 3 } types && types[1] == "Deserialized.System.Enum" =>
                wrapper.ToString(),
            DBNull => null,
            var inner => inner,
        };

    private static object? PlainOther(object? value) =>
        ObjectValues.IsScalar(value) ? value
        : value is IDictionary dictionary ? new NestedValue(() => Entries(dictionary).Select(entry => entry.Name))
        : Items(value) is { } items ? items.Select(PlainOther)
        : HasNoText(value!)
            ? new NestedValue(() => PSObject.AsPSObject(value).Properties.Select(property => property.Name))
        : value;

    /// <summary>Whether an object prints as its type or its properties, and so cannot be a label.</summary>
    private static bool HasNoText(object value) =>
        value is PSObject custom
            ? custom.ToString() is var text
                && (
                    text.Length == 0
                    || text.StartsWith("@{", StringComparison.Ordinal)
                    || "Deserialized." + text == custom.TypeNames.FirstOrDefault()
                )
            : value.ToString() == value.GetType().ToString();
}
