using ConvStat.Hypotheses;

namespace ConvStat.PowerShell.Input;

/// <summary>The samples of one group, and the faults of the variables that could not be read.</summary>
internal sealed class DataGroup(string? label)
{
    private Dictionary<string, int> positions = new(Names.Comparer);

    public string? Label => label;

    public List<DiscreteSample> Samples { get; private set; } = [];

    public List<JointSample> Joints { get; private set; } = [];

    /// <summary>A fault is worded only if it is reported, since finding its line may read a file again.</summary>
    public Dictionary<string, Func<ConvStatException>> Faults { get; } = new(Names.Comparer);

    public void Add(DiscreteSample sample)
    {
        if (positions.TryGetValue(sample.Name, out int at))
        {
            Samples[at] = Samples[at].Merge(sample);
            return;
        }
        positions[sample.Name] = Samples.Count;
        Samples.Add(sample.With(sample.Name, label, null));
    }

    public void Add(JointSample joint)
    {
        int at = Joints.FindIndex(other => other.Names.Count == joint.Names.Count && Holds(other, joint.Names));
        if (at >= 0)
            Joints[at] = Joints[at].Merge(joint);
        else
            Joints.Add(joint.With(label, null));
    }

    /// <summary>A new group with the samples of both.</summary>
    public DataGroup Merged(DataGroup other)
    {
        var merged = new DataGroup(label);
        foreach (var sample in Samples.Concat(other.Samples))
            merged.Add(sample);
        foreach (var joint in Joints.Concat(other.Joints))
            merged.Add(joint);
        return merged;
    }

    public void Become(DataGroup other) =>
        (Samples, Joints, positions) = (other.Samples, other.Joints, other.positions);

    /// <summary>Binds sides to their variables, each on its own.</summary>
    public LinearModel[] Bind(Formula[] sides)
    {
        var separate = new DataGroup(label);
        foreach (var sample in Samples.Concat(Joints.SelectMany(joint => joint.Marginals())))
            separate.Add(sample);
        return Array.ConvertAll(sides, side =>
        {
            CheckFaults(side);
            return side.Bind([.. side.VariableNames.Select(separate.SampleOf)]);
        });
    }

    /// <summary>The tuples of a side's variables, in its order.</summary>
    public JointSample Tuples(Formula formula)
    {
        CheckFaults(formula);
        string[] names = [.. formula.VariableNames];
        var holders = Joints.FindAll(joint => Holds(joint, names));
        return holders.Count > 0 && !names.Any(positions.ContainsKey)
            ? holders.Select(joint => joint.Project(names)).Aggregate((a, b) => a.Merge(b))
            : throw NeedsTuples();
    }

    public static ConvStatException NeedsTuples() =>
        new(
            ErrorId.NeedsTuples,
            "Sub-independence needs the tuples, which show what was observed together, and separate tallies have lost that. "
                + "Give rows with a column for each variable, arrays of equal length, or a sample made with -Joint."
        );

    private static bool Holds(JointSample joint, IEnumerable<string> names) =>
        names.All(name => Names.IndexOf(joint.Names, name) >= 0);

    /// <summary>A variable that this group lacks has no observations.</summary>
    private DiscreteSample SampleOf(string name) =>
        positions.TryGetValue(name, out int at) ? Samples[at] : new(name, label, []);

    private void CheckFaults(Formula formula)
    {
        if (formula.VariableNames.FirstOrDefault(Faults.ContainsKey) is { } name)
            throw Faults[name]();
    }
}
