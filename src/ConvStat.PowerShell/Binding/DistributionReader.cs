using System.Collections;
using System.Globalization;
using System.Management.Automation;
using ConvStat.Data.Values;

namespace ConvStat.PowerShell.Binding;

/// <summary>Reads every form in which a user may give a distribution.</summary>
/// <param name="anyTotal">Take the numbers as weights, where otherwise they must add up to 1 or 100.</param>
internal sealed class DistributionReader(string parameter, bool anyTotal)
{
    /// <summary>A flat array of numbers, or of rows, is one distribution. Any other array holds one in each place.</summary>
    public List<DiscreteDistribution> Several(object? argument)
    {
        object? value = PSValues.Unwrap(argument);
        var items = PSValues.Items(value)?.ToList();
        return items is null || items.TrueForAll(ObjectValues.IsScalar) || items.TrueForAll(IsRow) ? [One(value)]
            : items.Exists(ObjectValues.IsScalar)
                ? throw Invalid(
                    "mixes numbers with distributions. Put the probabilities of each variable in an array of their own"
                )
            : items.ConvertAll(One);
    }

    public DiscreteDistribution One(object? argument)
    {
        object? value = PSValues.Unwrap(argument);
        if (value is DiscreteDistribution known)
            return known;
        if (value is null)
            throw Invalid("is $null. Give probabilities");
        if (PSValues.Items(value) is null && !ObjectValues.IsScalar(value) && !IsRow(value))
            return FromObject(value);

        List<object?> items = [.. PSValues.ItemsOrSelf(value)];
        if (items.TrueForAll(ObjectValues.IsScalar))
            return Table(items.Select((_, i) => (object?)i), items);
        if (items.TrueForAll(IsRow))
            return Table(
                items.Select(row => PSValues.Field(row, "Value")),
                items.Select(row => PSValues.Field(row, "Probability"))
            );
        return items.Count == 1
            ? One(items[0])
            : throw Invalid(
                "holds several distributions, and one is wanted. Add them up with Get-Convolution -Distribution"
            );
    }

    public DiscreteDistribution Table(
        IEnumerable<object?> values,
        IEnumerable<object?> probabilities,
        bool openEnded = false
    )
    {
        decimal[] numbers = [.. values.Select(Value)];
        double[] weights = [.. probabilities.Select(Probability)];
        if (numbers.Length != weights.Length)
            throw Invalid(
                $"has {TextFormat.Of(weights.Length)} probabilities for {TextFormat.Of(numbers.Length)} values. Give one for each"
            );
        return DiscreteDistribution.FromTable(
            numbers.Zip(weights, (value, weight) => (value, weight)),
            anyTotal,
            openEnded
        );
    }

    private static bool IsRow(object? item) =>
        !ObjectValues.IsScalar(item)
        && PSValues.Items(item) is null
        && PSValues.Field(item, "Value") is not null
        && PSValues.Field(item, "Probability") is not null;

    private DiscreteDistribution FromObject(object value)
    {
        if (PSValues.Field(value, "Counts") is not null)
            throw Invalid(
                "is a sample, not a known distribution. Compare samples with Test-ConvolutionEquality, or make a distribution of it with Get-Convolution"
            );
        if (PSValues.Items(PSValues.Field(value, "Probabilities")) is { } stored)
            return Table(
                PSValues.Items(PSValues.Field(value, "Values")) ?? [],
                stored,
                PSValues.Field(value, "OpenEnded") is true
            );
        List<(object? Key, object? Value)> entries = value is IDictionary dictionary
            ? [.. dictionary.Keys.Cast<object?>().Select(key => (key, dictionary[key!]))]
            :
            [
                .. PSObject
                    .AsPSObject(value)
                    .Properties.Select(property => ((object?)property.Name, (object?)property.Value)),
            ];
        return Table(entries.Select(entry => entry.Key), entries.Select(entry => entry.Value));
    }

    private decimal Value(object? value) =>
        PSValues.TryReadNumber(value, out decimal number)
            ? number
            : throw Invalid(
                $"has the value {TextFormat.Quote(PSValues.Label(value))}. Give numbers, without thousands separators, or rows with Value and Probability"
            );

    /// <summary>A probability keeps all the digits of a double, and a comma in it can only be a decimal mark.</summary>
    private double Probability(object? value) =>
        PSValues.Unwrap(value) switch
        {
            double number => number,
            string text
                when double.TryParse(
                    text.Trim().TrimEnd('%').Replace(',', '.'),
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out double number
                ) && !(anyTotal && ObjectValues.Read(text).Kind == ValueKind.DoubtfulComma) => number,
            var other when PSValues.TryReadNumber(other, out decimal number) => (double)number,
            var other => throw Invalid(
                $"has the probability {TextFormat.Quote(PSValues.Label(other))}. Give numbers, without thousands separators"
            ),
        };

    private ConvStatException Invalid(string fault) => DiscreteDistribution.Invalid($"-{parameter} {fault}.");
}
