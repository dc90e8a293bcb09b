using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Data.Datasets;

/// <summary>The samples of one group, and the faults of the variables that could not be read.</summary>
internal sealed class DataGroup(string? label, Dataset owner)
{
    private readonly Dictionary<string, SampleParts<DiscreteSample>> samples = new(Names.Comparer);
    private readonly List<SampleParts<JointSample>> joints = [];
    private readonly Dictionary<string, (BurstDetector Detector, int Distinct)> bursts = new(Names.Comparer);

    public string? Label => label;

    /// <summary>The number of wide rows that one source gave the group, each times its count.</summary>
    public long WideRows { get; set; }

    public Dictionary<string, ConvStatException> Faults { get; } = new(Names.Comparer);

    public IEnumerable<DiscreteSample> Samples =>
        samples
            .Values.Select(parts => parts.Merged)
            .Select(sample =>
                Annotated(sample.Noticed, [sample.Name]) is var notes && notes == sample.Noticed
                    ? sample
                    : sample.With(notes)
            );

    public IEnumerable<JointSample> Joints =>
        joints.Select(parts => parts.Merged).Select(joint => joint.With(Annotated(joint.Noticed, joint.Names)));

    /// <summary>The variables that it has, whether or not they could be read.</summary>
    public IEnumerable<string> VariableNames =>
        samples.Keys.Concat(joints.SelectMany(parts => parts.First.Names)).Concat(Faults.Keys).Distinct(Names.Comparer);

    public static ConvStatException NeedsTuples() =>
        new(
            ErrorId.NeedsTuples,
            "Sub-independence needs the tuples, which show what was observed together, and separate tallies have lost that. "
                + "Give rows with a column for each variable, arrays of equal length, or a sample made with -Joint."
        );

    public BurstDetector? BurstsOf(string name) => bursts.TryGetValue(name, out var watched) ? watched.Detector : null;

    /// <summary>The detector has seen the variable's rows in all files so far, so it replaces any earlier one.</summary>
    public void SetBursts(string name, BurstDetector detector, int distinct) =>
        bursts[name] = (detector, Math.Max(distinct, bursts.TryGetValue(name, out var earlier) ? earlier.Distinct : 0));

    public void Add(DiscreteSample sample)
    {
        if (!samples.TryGetValue(sample.Name, out var parts))
            samples[sample.Name] = parts = new(DiscreteSample.Merge);
        parts.Add(sample.With(sample.Name, label), sample.Size, part => part.Tally.Values.Length);
    }

    public void Add(JointSample joint)
    {
        if (PartsOf(joint) is not { } parts)
            joints.Add(parts = new(JointSample.Merge));
        parts.Add(joint.With(label), joint.Size, part => part.Tally.Values.Length);
    }

    /// <summary>Throws what adding another group would, and changes nothing.</summary>
    public void CheckRoomFor(DataGroup other)
    {
        foreach (var added in other.samples)
        {
            if (
                samples.TryGetValue(added.Key, out var own)
                && (
                    own.MostLength + added.Value.MostLength > Limits.Points
                    || own.Size > long.MaxValue - added.Value.Size
                )
            )
                DiscreteSample.Merge([own.Merged, added.Value.Merged]);
        }
        foreach (var added in other.joints)
            Limits.AddCounts(PartsOf(added.First)?.Size ?? 0, added.Size);
    }

    public void Add(DataGroup other)
    {
        foreach (var parts in other.samples.Values)
            Add(parts.Merged);
        foreach (var parts in other.joints)
            Add(parts.Merged);
        foreach (var watched in other.bursts)
            SetBursts(watched.Key, watched.Value.Detector, watched.Value.Distinct);
    }

    /// <summary>Each variable on its own. Any thread may ask, though the first call merges the parts.</summary>
    public List<DiscreteSample> Separate()
    {
        lock (samples)
            return [.. Samples, .. Joints.SelectMany(joint => joint.Marginals())];
    }

    /// <summary>Binds sides to their variables, each on its own.</summary>
    public SideModel[] Bind(params Formula[] sides)
    {
        var separate = Separate().ToLookup(sample => sample.Name, Names.Comparer);
        return Array.ConvertAll(sides, side => Checked(side).Bind([.. side.VariableNames.Select(SampleOf)]));

        // A variable that this group lacks has no observations.
        DiscreteSample SampleOf(string name) =>
            separate.Contains(name) ? DiscreteSample.Merge([.. separate[name]]) : new(name, label, []);
    }

    /// <summary>The tuples of a side's variables, in its order.</summary>
    public JointSample Tuples(Formula formula)
    {
        string[] names = [.. Checked(formula).VariableNames];
        var holders = Joints.Where(joint => Holds(joint, names)).Select(joint => joint.Project(names)).ToList();
        return holders.Count > 0 && !names.Any(samples.ContainsKey) ? JointSample.Merge(holders) : throw NeedsTuples();
    }

    private static bool Holds(JointSample joint, IEnumerable<string> names) =>
        names.All(name => Names.IndexOf(joint.Names, name) >= 0);

    private SampleParts<JointSample>? PartsOf(JointSample joint) =>
        joints.Find(parts => parts.First.Names.Count == joint.Names.Count && Holds(parts.First, joint.Names));

    /// <summary>Adds what is known only once every source has been read.</summary>
    private SampleNotes Annotated(SampleNotes notes, IEnumerable<string> names)
    {
        if (
            names.Any(name =>
                bursts.TryGetValue(name, out var watched) && watched.Detector.FindsBursts(watched.Distinct)
            )
        )
            notes = notes with { Bursts = true, TimeColumn = notes.TimeColumn ?? owner.TimeColumn };
        return owner.NotRead.Count == 0 ? notes : notes with { NotRead = owner.NotRead };
    }

    private Formula Checked(Formula formula) =>
        formula.VariableNames.FirstOrDefault(Faults.ContainsKey) is { } name ? throw Faults[name] : formula;
}
