namespace ConvStat.Data.Datasets;

/// <summary>Samples by group, in the order in which they first appeared. Those of the same name and group merge.</summary>
internal sealed class Dataset
{
    private readonly Dictionary<string, DataGroup> byLabel = new(Names.Comparer);
    private readonly Dictionary<string, int> order = new(Names.Comparer);
    private readonly List<UntestedItem> notRead = [];
    private readonly HashSet<(string, string)> seenNotRead = [];
    private IReadOnlyList<UntestedItem>? lastNotRead;

    public List<DataGroup> Groups { get; } = [];

    /// <summary>The variables that a side can name.</summary>
    public List<string> VariableNames { get; } = [];

    /// <summary>The columns that were left out as text.</summary>
    public HashSet<string> TextColumns { get; } = new(Names.Comparer);

    /// <summary>The variables in which 1.000 was taken for 1, though nothing showed it.</summary>
    public HashSet<string> AssumedPoints { get; } = new(Names.Comparer);

    /// <summary>What the rows showed that another file may need to know.</summary>
    public SharedConventions Shown { get; } = new();

    public List<string> Warnings { get; } = [];

    /// <summary>A column that looked like the rows' time.</summary>
    public string? TimeColumn { get; set; }

    /// <summary>What to try if a variable is not found.</summary>
    public string? Advice { get; set; }

    /// <summary>The key that -InOrder gives a row that follows these.</summary>
    public long NextPlace { get; set; }

    /// <summary>The files that could not be read, here or where the samples came from. Every sample carries them on.</summary>
    public IReadOnlyList<UntestedItem> NotRead => notRead;

    /// <summary>Every sample, joint ones too, group by group.</summary>
    public IEnumerable<object> Samples =>
        Groups.SelectMany(group => group.Samples.OrderBy(sample => order[sample.Name]).Concat<object>(group.Joints));

    public static Dataset Of(IEnumerable<DiscreteSample> samples)
    {
        var data = new Dataset();
        foreach (var sample in samples)
        {
            data.Offer([sample.Name]);
            data.GroupOf(sample.Group).Add(sample);
        }
        return data;
    }

    public void Offer(IEnumerable<string> names)
    {
        foreach (string name in names.Where(name => !order.ContainsKey(name)))
        {
            order[name] = VariableNames.Count;
            VariableNames.Add(name);
        }
    }

    public void AddNotRead(IReadOnlyList<UntestedItem> items)
    {
        // The samples of one import share one list.
        if (items != lastNotRead)
            notRead.AddRange(items.Where(item => seenNotRead.Add((item.Name, item.Reason))));
        lastNotRead = items;
    }

    public void AddFault(string? group, string name, ConvStatException fault) => GroupOf(group).Faults[name] = fault;

    /// <summary>Throws the first fault in any variable.</summary>
    public Dataset Checked() =>
        Groups.SelectMany(group => group.Faults.Values).FirstOrDefault() is { } fault ? throw fault : this;

    /// <summary>The samples of the one variable, under another name.</summary>
    public IEnumerable<object> Renamed(string name) =>
        Samples.ToList() is var all
        && all.TrueForAll(sample => sample is DiscreteSample)
        && all.Select(sample => ((DiscreteSample)sample).Name).Distinct(Names.Comparer).Count() == 1
            ? all.Cast<DiscreteSample>().Select(sample => sample.With(name, sample.Group))
            : throw new ConvStatException(
                ErrorId.InvalidParameter,
                $"-Name names one variable, and the input has these: {TextFormat.List(VariableNames)}. Pick one with -Property, or leave -Name out."
            );

    /// <summary>Merges in the dataset of the next file. If any of it cannot be merged, none of it is.</summary>
    public void Add(Dataset other)
    {
        foreach (var group in other.Groups)
            Find(group.Label)?.CheckRoomFor(group);
        foreach (var group in other.Groups)
            GroupOf(group.Label).Add(group);
        Offer(other.VariableNames);
        TextColumns.UnionWith(other.TextColumns);
        AssumedPoints.UnionWith(other.AssumedPoints);
        AddNotRead(other.NotRead);
        (TimeColumn, NextPlace) = (TimeColumn ?? other.TimeColumn, other.NextPlace);
    }

    public DataGroup? Find(string? label) => byLabel.TryGetValue(label ?? "", out var group) ? group : null;

    public DataGroup GroupOf(string? label)
    {
        if (Find(label) is not { } group)
            Groups.Add(byLabel[label ?? ""] = group = new(label, this));
        return group;
    }
}
