using System.Collections;

namespace ConvStat.PowerShell.Input;

/// <summary>Reads the variables that a parameter such as -Sample holds. They are never merged.</summary>
internal sealed class DirectSamples(string parameter, string letter, RowOptions options, JobControl control)
{
    public static ConvStatException Mixed(string name) =>
        new(
            ErrorId.MixedInput,
            $"{name} mixes numbers with arrays or other objects. Give one flat array for one variable, or an array or a sample for each."
        );

    /// <summary>Each variable on its own.</summary>
    public List<DiscreteSample> Separate(object? argument) =>
        [
            .. Variables(argument)
                .SelectMany(variable =>
                    variable.Value switch
                    {
                        DiscreteSample sample =>
                        [
                            sample.With(variable.Name ?? sample.Name, sample.Group, options.RoundTo),
                        ],
                        JointSample joint => joint.With(joint.Group, options.RoundTo).Marginals(),
                        _ => [Tally(variable.Name ?? letter + TextFormat.Of(variable.Position), variable.Value)],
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
        if (variables.Exists(variable => IsSample(variable.Value)))
            throw DataGroup.NeedsTuples();

        string[] names = [.. variables.Select(variable => variable.Name ?? letter + TextFormat.Of(variable.Position))];
        builder = new(options with { Joint = true, Wanted = names });
        var layout = builder.Bind(names);
        long number = 0;
        var columns = new ValueRow([.. variables.Select((variable, i) => Observations(names[i], variable.Value))]);
        foreach (var row in ArrayRows.Split(layout, columns)!)
        {
            if ((number & 0x3FFF) == 0)
                control.Check();
            builder.Add(layout, row, ++number);
        }
        return builder.Finish();
    }

    private static bool IsSample(object? value) => value is DiscreteSample or JointSample;

    /// <summary>A stored sample as a live one, and anything else as it is.</summary>
    private static object? Revived(object? value) =>
        !IsSample(value)
        && !Cells.IsScalar(value)
        && Cells.Items(value) is null
        && StoredSamples.HasShape(name => Cells.Field(value, name) is not null)
            ? StoredSamples.Read(name => Cells.Field(value, name))
            : value;

    private static ConvStatException Empty(string name) =>
        new(
            ErrorId.EmptyVariable,
            $"{name} is $null or empty. Every variable needs at least one observation; check that it is spelled and set correctly."
        );

    private static object?[] Observations(string name, object? value)
    {
        object?[] items = [.. Cells.ItemsOrSelf(value)];
        if (items.Length == 0)
            throw Empty($"'{name}'");
        return Array.TrueForAll(items, Cells.IsScalar) ? items : throw Mixed($"'{name}'");
    }

    private List<(string? Name, int Position, object? Value)> Variables(object? argument)
    {
        object? value = Cells.Unwrap(argument);
        List<object?> items = [.. Cells.ItemsOrSelf(value)];
        if (items.TrueForAll(item => item is null))
            throw Empty($"-{parameter}");
        if (items.TrueForAll(Cells.IsScalar))
            return [(null, 1, items)];
        if (items.Exists(item => item is not null && Cells.IsScalar(item)))
            throw Mixed($"-{parameter}");

        var variables = new List<(string?, int, object?)>();
        foreach (object? item in items.Select(Revived))
        {
            if (item is IDictionary dictionary)
                variables.AddRange(
                    Cells
                        .Entries(dictionary)
                        .Select(entry => ((string?)Names.Clean(entry.Name), 0, Revived(entry.Value)))
                );
            else if (item is null || Cells.Items(item) is not null || IsSample(item))
                variables.Add(
                    (
                        null,
                        variables.Count + 1,
                        Cells.Items(item)?.Take(2).ToList() is [var only]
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
        return variables.Count > 0 ? variables : throw Empty($"-{parameter}");
    }

    private DiscreteSample Tally(string name, object? value)
    {
        object?[] observations = Observations(name, value);
        if (Array.TrueForAll(observations, item => item is null))
            throw Empty($"'{name}'");
        var builder = new DatasetBuilder(
            new()
            {
                Name = name,
                RoundTo = options.RoundTo,
                Culture = options.Culture,
            }
        );
        new ObjectReader(builder, control).Add(observations);
        return builder.Finish().Checked().Groups[0].Samples[0];
    }
}
