using System.Collections;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.PowerShell.Binding;

/// <summary>Reads the variables that a parameter such as -Sample holds. They are never merged.</summary>
internal sealed class DirectSamples(string parameter, string letter, RowOptions options, JobControl control)
{
    /// <summary>What reading the values gave cause to say.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Each variable on its own.</summary>
    public List<DiscreteSample> Separate(object? argument) =>
        [
            .. Variables(argument)
                .SelectMany(variable =>
                    variable.Value switch
                    {
                        DiscreteSample sample =>
                        [
                            sample.With(variable.Name ?? sample.Name, sample.Group).Recoded(options.Recoding),
                        ],
                        JointSample joint => joint.Recoded(options.Recoding).Marginals(),
                        _ => [Tally(NameOf(variable), variable.Value)],
                    }
                ),
        ];

    /// <summary>The variables as tuples.</summary>
    public Dataset Together(object? argument)
    {
        var variables = Variables(argument);
        var builder = new DatasetBuilder(options with { Joint = true });
        if (variables.TrueForAll(variable => variable.Value is JointSample))
        {
            foreach (var variable in variables)
                builder.AddSample(variable.Value!, _ => null);
            return builder.Finish();
        }
        if (variables.Exists(variable => IsSample(variable.Value) || IsTally(variable.Value)))
            throw DataGroup.NeedsTuples();

        string[] names = [.. variables.Select(NameOf)];
        builder = new(options with { Joint = true, Wanted = names });
        builder.Add(
            new(names, builder.Options),
            new ValueRow([.. variables.Select((variable, i) => Observations(names[i], variable.Value))]),
            1
        );
        return builder.Finish();
    }

    private static ConvStatException Mixed(string name) =>
        new(
            ErrorId.MixedInput,
            $"{name} mixes numbers with arrays or other objects. Give one flat array for one variable, or an array or a sample for each."
        );

    private static ConvStatException Empty(string name) =>
        new(
            ErrorId.EmptyVariable,
            $"{name} is $null or empty. Every variable needs at least one observation; check that it is spelled and set correctly."
        );

    private static bool IsSample(object? value) => value is DiscreteSample or JointSample;

    private static bool IsTally(object? value) =>
        value is IDictionary dictionary
            ? ObjectReader.IsTally(dictionary, textKeys: true)
            : ObjectReader.IsGroup(PSValues.ItemsOrSelf(value).FirstOrDefault());

    /// <summary>A stored sample as a live one, and anything else as it is.</summary>
    private static object? Revived(object? value) =>
        !IsSample(value)
        && !ObjectValues.IsScalar(value)
        && PSValues.Items(value) is null
        && StoredSamples.HasShape(name => PSValues.Field(value, name) is not null)
            ? StoredSamples.Read(name => PSValues.Plain(PSValues.Field(value, name)), SampleNotes.Parse)
            : value;

    private static object?[] Observations(string name, object? value)
    {
        object?[] items = [.. PSValues.ItemsOrSelf(value)];
        return items.Length == 0 ? throw Empty($"'{name}'")
            : Array.TrueForAll(items, ObjectValues.IsScalar) ? items
            : throw Mixed($"'{name}'");
    }

    private string NameOf((string? Name, int Position, object? Value) variable) =>
        variable.Name ?? letter + TextFormat.Of(variable.Position);

    private List<(string? Name, int Position, object? Value)> Variables(object? argument)
    {
        List<object?> items = [.. PSValues.ItemsOrSelf(PSValues.Unwrap(argument))];
        if (items.TrueForAll(item => item is null))
            throw Empty($"-{parameter}");
        if (items.TrueForAll(ObjectValues.IsScalar) || items.TrueForAll(ObjectReader.IsGroup))
            return [(null, 1, items)];
        if (items.Exists(item => item is not null && ObjectValues.IsScalar(item)))
            throw Mixed($"-{parameter}");

        var variables = new List<(string?, int, object?)>();
        foreach (object? item in items.Select(Revived))
        {
            if (item is IDictionary dictionary && !IsTally(item))
                variables.AddRange(
                    PSValues
                        .Entries(dictionary)
                        .Select(entry => ((string?)Names.Clean(entry.Name), 0, Revived(entry.Value)))
                );
            else if (item is null or IDictionary || PSValues.Items(item) is not null || IsSample(item))
                variables.Add(
                    (
                        null,
                        variables.Count + 1,
                        PSValues.Items(item)?.Take(2).ToList() is [var only]
                        && Revived(only) is var sample
                        && IsSample(sample)
                            ? sample
                            : item
                    )
                );
            else
                throw new ConvStatException(
                    ErrorId.MixedInput,
                    $"-{parameter} takes arrays of observations, samples or a dictionary of them. Pipe rows in instead."
                );
        }
        Limits.CheckVariables(variables.Count);
        if (variables.Exists(variable => variable.Item1?.Length == 0))
            throw new ConvStatException(
                ErrorId.MixedInput,
                $"-{parameter} has a variable with a blank name. Give each key of the dictionary a name."
            );
        return variables.Count > 0 ? variables : throw Empty($"-{parameter}");
    }

    private DiscreteSample Tally(string name, object? value)
    {
        var builder = new DatasetBuilder(options with { Name = name });
        var reader = new ObjectReader(builder, control);
        if (!IsTally(value))
            reader.Add(
                Observations(name, value) is var observations && Array.Exists(observations, item => item is not null)
                    ? observations
                    : throw Empty($"'{name}'")
            );
        else if (value is IDictionary dictionary)
            reader.AddTally(dictionary);
        else
            reader.Add(value);
        var data = builder.Finish().Checked();
        Warnings.AddRange(data.Warnings);
        return data.Groups[0].Samples.First();
    }
}
