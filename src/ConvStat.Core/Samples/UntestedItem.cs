namespace ConvStat;

/// <summary>A file that could not be read, or a group that could not be tested.</summary>
public sealed class UntestedItem
{
    internal UntestedItem(string name, string reason) => (Name, Reason) = (name, reason);

    public string Name { get; }

    /// <summary>The message of its error.</summary>
    public string Reason { get; }

    public override string ToString() => $"{Name}: {Reason}";

    /// <summary>Each item once, in the order given. Every sample of an import holds the same list.</summary>
    internal static UntestedItem[] Union(IEnumerable<IReadOnlyList<UntestedItem>> lists)
    {
        var seen = new HashSet<(string, string)>();
        return [.. lists.Distinct().SelectMany(list => list).Where(item => seen.Add((item.Name, item.Reason)))];
    }
}
