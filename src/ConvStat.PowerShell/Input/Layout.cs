namespace ConvStat.PowerShell.Input;

/// <summary>Which cell of a row plays which part. A property that the row lacks is at -1.</summary>
internal sealed class Layout
{
    /// <summary>What PowerShell remoting adds to every object.</summary>
    private static readonly HashSet<string> RemotingProperties = new(
        ["PSComputerName", "RunspaceId", "PSShowComputerName"],
        Names.Comparer
    );

    /// <param name="columnOf">The column for a name, or null if it is not wanted.</param>
    public Layout(IReadOnlyList<string> headings, RowOptions options, Func<string, Column?> columnOf)
    {
        Headings = [.. headings.Select(GroupLabels.Clean)];
        HoldsSamples = StoredSamples.HasShape(Headings);
        Groups = [.. options.GroupBy.Select(Find)];
        (Name, Value, Count) = (Find(options.NameProperty), Find(options.ValueProperty), Find(options.CountProperty));
        var variables = new List<(int Cell, Column Column)>();
        var structure = new HashSet<string>(options.Structure, Names.Comparer);
        for (int cell = 0; cell < Headings.Length && options.NameProperty is null && !HoldsSamples; cell++)
        {
            string heading = Headings[cell];
            bool isVariable = options.ValueProperty is not null
                ? cell == Value
                : heading.Length > 0 && !structure.Contains(heading) && !RemotingProperties.Contains(heading);
            if (isVariable && columnOf(heading) is { } column)
                variables.Add((cell, column));
        }
        Variables = [.. variables];
        Used = HoldsSamples
            ? [.. Enumerable.Range(0, Headings.Length)]
            :
            [
                .. Groups
                    .Concat([Name, Value, Count])
                    .Concat(variables.Select(variable => variable.Cell))
                    .Where(cell => cell >= 0)
                    .Distinct(),
            ];

        var used = new HashSet<string>(Used.Select(cell => Headings[cell]), Names.Comparer);
        if (
            Headings
                .Where(used.Contains)
                .GroupBy(heading => heading, Names.Comparer)
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
            throw new ConvStatException(
                ErrorId.DuplicateProperty,
                $"More than one column is called {TextFormat.Quote(twice.Key)}, and letter case does not tell names apart. Rename one of them."
            );

        int Find(string? property) => property is null ? -1 : Names.IndexOf(Headings, property);
    }

    public string[] Headings { get; }

    /// <summary>Whether each row is a sample that was stored or sent, and not an observation.</summary>
    public bool HoldsSamples { get; }

    public int[] Groups { get; }

    public int Name { get; }

    public int Value { get; }

    public int Count { get; }

    /// <summary>The cells of a wide row that are tallied.</summary>
    public (int Cell, Column Column)[] Variables { get; }

    /// <summary>Every cell that is read.</summary>
    public int[] Used { get; }
}
