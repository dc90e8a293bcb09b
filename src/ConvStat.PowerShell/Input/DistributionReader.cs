using System.Collections;
using System.Globalization;
using System.Management.Automation;

namespace ConvStat.PowerShell.Input;

/// <summary>Reads every form in which a user may give a distribution.</summary>
/// <param name="anyTotal">Take the numbers as weights, where otherwise they must add up to 1 or 100.</param>
internal sealed class DistributionReader(string parameter, bool anyTotal)
{
    /// <summary>A flat array of numbers, or of rows, is one distribution. Any other array holds one in each place.</summary>
    public List<DiscreteDistribution> Several(object? argument)
    {
        object? value = Cells.Unwrap(argument);
        var items = Cells.Items(value)?.ToList();
        return items is null || items.TrueForAll(Cells.IsScalar) || items.TrueForAll(IsRow) ? [One(value)]
            : items.Exists(Cells.IsScalar)
                ? throw Invalid(
                    "mixes numbers with distributions. Put the probabilities of each variable in an array of their own"
                )
            : items.ConvertAll(One);
    }

    public DiscreteDistribution One(object? argument)
    {
        object? value = Cells.Unwrap(argument);
        if (value is DiscreteDistribution known)
            return known;
        if (value is null)
            throw Invalid("is $null. Give probabilities");
        if (Cells.Items(value) is null && !Cells.IsScalar(value) && !IsRow(value))
            return FromObject(value);

        List<object?> items = [.. Cells.ItemsOrSelf(value)];
        if (items.TrueForAll(Cells.IsScalar))
            return Table(items.Select((_, i) => (object?)i), items);
        if (items.TrueForAll(IsRow))
            return Table(
                items.Select(row => Cells.Field(row, "Value")),
                items.Select(row => Cells.Field(row, "Probability"))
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
        !Cells.IsScalar(item)
        && Cells.Items(item) is null
        && Cells.Field(item, "Value") is not null
        && Cells.Field(item, "Probability") is not null;

    private DiscreteDistribution FromObject(object value)
    {
        if (Cells.Field(value, "Counts") is not null)
            throw Invalid(
                "is a sample, not a known distribution. Compare samples with Test-ConvolutionEquality, or make a distribution of it with Get-Convolution"
            );
        if (Cells.Items(Cells.Field(value, "Probabilities")) is { } stored)
            return Table(
                Cells.Items(Cells.Field(value, "Values")) ?? [],
                stored,
                Cells.Field(value, "OpenEnded") is true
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
        Cells.TryReadNumber(value, out decimal number)
            ? number
            : throw Invalid(
                $"has the value {TextFormat.Quote(Cells.Label(value))}. Give numbers, without thousands separators, or rows with Value and Probability"
            );

    /// <summary>A probability keeps all the digits of a double, and a comma in it can only be a decimal mark.</summary>
    private double Probability(object? value) =>
        Cells.Unwrap(value) switch
        {
            double number => number,
            string text
                when double.TryParse(
                    text.Trim().TrimEnd('%').Replace(',', '.'),
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out double number
                ) && !(anyTotal && Cells.Read(text).Kind == CellKind.DoubtfulComma) => number,
            var other when Cells.TryReadNumber(other, out decimal number) => (double)number,
            var other => throw Invalid(
                $"has the probability {TextFormat.Quote(Cells.Label(other))}. Give numbers, without thousands separators"
            ),
        };

    private ConvStatException Invalid(string fault) => DiscreteDistribution.Invalid($"-{parameter} {fault}.");
}
