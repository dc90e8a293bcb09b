using System.Globalization;
using System.Management.Automation;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Binding;

/// <summary>The properties of an object that came back from remoting, CLIXML or JSON.</summary>
/// <remarks>One that is absent or of the wrong kind is an <see cref="InvalidCastException"/>.</remarks>
internal readonly record struct StoredObject(object? Source)
{
    public static T To<T>(object? value) =>
        (T)
            LanguagePrimitives.ConvertTo(
                value ?? throw new InvalidCastException(),
                typeof(T),
                CultureInfo.InvariantCulture
            );

    public bool Has(string name) => PSValues.Field(Source, name) is not null;

    public T Get<T>(string name) => To<T>(PSValues.Field(Source, name));

    public T? Optional<T>(string name)
        where T : struct => Has(name) ? Get<T>(name) : null;

    /// <summary>A value of the data, without the trailing zero that JSON adds.</summary>
    public decimal? Value(string name) => Has(name) ? Decimals.Trim(Get<decimal>(name)) : null;

    public string? Text(string name) => Has(name) ? PSValues.Label(PSValues.Field(Source, name)) : null;

    public ValueList<T> List<T>(string name, Func<object?, T> read) =>
        new((PSValues.Items(PSValues.Field(Source, name)) ?? throw new InvalidCastException()).Select(read));

    /// <returns>Null where the property is absent, as it is in what an earlier release stored.</returns>
    public ValueList<T>? Objects<T>(string name, Func<StoredObject, T> read) =>
        Has(name) ? List(name, item => read(new(item))) : null;
}
