namespace ConvStat.PowerShell.Input;

/// <summary>Samples by group, in the order in which they first appeared. Those of the same name and group merge.</summary>
internal sealed class Dataset
{
    private readonly Dictionary<string, DataGroup> byLabel = new(Names.Comparer);
    private readonly Dictionary<string, int> order = new(Names.Comparer);

    public List<DataGroup> Groups { get; } = [];

    /// <summary>The variables that a side can name.</summary>
    public List<string> VariableNames { get; } = [];

    /// <summary>The columns that were left out as text.</summary>
    public List<string> TextColumns { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Every sample, joint ones too, group by group.</summary>
    public IEnumerable<object> Samples =>
        Groups.SelectMany(group => group.Samples.OrderBy(sample => order[sample.Name]).Concat<object>(group.Joints));

    public void Offer(IEnumerable<string> names)
    {
        foreach (string name in names.Where(name => !order.ContainsKey(name)))
        {
            order[name] = VariableNames.Count;
            VariableNames.Add(name);
        }
    }

    public void Add(DiscreteSample sample)
    {
        Offer([sample.Name]);
        GroupOf(sample.Group).Add(sample);
    }

    public void Add(JointSample joint)
    {
        Offer(joint.Names);
        GroupOf(joint.Group).Add(joint);
    }

    public void AddFault(string? group, string name, Func<ConvStatException> fault) =>
        GroupOf(group).Faults[name] = fault;

    /// <summary>Throws the first fault in any variable.</summary>
    public Dataset Checked() =>
        Groups.SelectMany(group => group.Faults.Values).FirstOrDefault() is { } fault ? throw fault() : this;

    /// <summary>The samples of the one variable, under another name.</summary>
    public IEnumerable<object> Renamed(string name) =>
        Samples.All(sample => sample is DiscreteSample)
        && Samples.Select(sample => ((DiscreteSample)sample).Name).Distinct(Names.Comparer).Count() == 1
            ? Samples.Cast<DiscreteSample>().Select(sample => sample.With(name, sample.Group, null))
            : throw ErrorRecords.InvalidParameter(
                $"-Name names one variable, and the input has these: {TextFormat.List(VariableNames)}. Pick one with -Property, or leave -Name out."
            );

    /// <summary>Merges another dataset in. If any of it cannot be merged, none of it is.</summary>
    public void Add(Dataset other)
    {
        var merged = other.Groups.ConvertAll(group =>
            byLabel.TryGetValue(group.Label ?? "", out var own) ? own.Merged(group) : group
        );
        foreach (var group in merged)
            GroupOf(group.Label).Become(group);
        Offer(other.VariableNames);
        TextColumns.AddRange([.. other.TextColumns.Except(TextColumns, Names.Comparer)]);
    }

    private DataGroup GroupOf(string? label)
    {
        if (!byLabel.TryGetValue(label ?? "", out var group))
            Groups.Add(byLabel[label ?? ""] = group = new(label));
        return group;
    }
}
