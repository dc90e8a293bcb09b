using System.Text.RegularExpressions;
using ConvStat.Numerics;

namespace ConvStat.Samples;

/// <summary>What was noticed while a sample was tallied, and a later test must know.</summary>
internal sealed record SampleNotes
{
    private static readonly Dictionary<long, string> NoLabels = [];

    public static SampleNotes None { get; } = new();

    /// <summary>The unit of the values, where it is known. It is stored as a property of its own.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether neighbouring rows were clearly alike, in a sample without blocks.</summary>
    public bool Bursts { get; init; }

    /// <summary>With <see cref="Bursts"/>, a column that looked like the rows' time.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>Whether samples were merged of which only some had blocks, or had blocks of different kinds.</summary>
    public bool LostBlocks { get; init; }

    /// <summary>The files of the same import that could not be read.</summary>
    public IReadOnlyList<UntestedItem> NotRead { get; init; } = [];

    /// <summary>The variables that shared this one's rows and clearly moved with it. It is not stored.</summary>
    public IReadOnlyCollection<string> CorrelatedWith { get; init; } = [];

    /// <summary>Null for a sample of exact values.</summary>
    public Buckets? Buckets { get; init; }

    /// <summary>Whether the column that gave its group names machines. It is not stored.</summary>
    public bool GroupIsHost { get; init; }

    /// <summary>The label of each cluster, by its key.</summary>
    public IReadOnlyDictionary<long, string> ClusterLabels { get; init; } = NoLabels;

    public static SampleNotes Merge(IReadOnlyList<SampleNotes> parts, bool lostBlocks) =>
        new()
        {
            Unit = TimeUnits.Finest(parts.Select(part => part.Unit)),
            GroupIsHost = parts.Any(part => part.GroupIsHost),
            Bursts = parts.Any(part => part.Bursts),
            TimeColumn = parts.Select(part => part.TimeColumn).FirstOrDefault(column => column is not null),
            ClusterLabels = Labels(parts.SelectMany(part => part.ClusterLabels.Values)),
            LostBlocks = lostBlocks || parts.Any(part => part.LostBlocks),
            NotRead = UntestedItem.Union(parts.Select(part => part.NotRead)),
            CorrelatedWith = [.. parts.SelectMany(part => part.CorrelatedWith).Distinct(Names.Comparer)],
        };

    /// <summary>A cluster's key. It is the same in every process and release, so that samples merge.</summary>
    public static long KeyOfCluster(string label) => RandomStream.Hash(label.ToUpperInvariant().Select(c => (long)c));

    /// <summary>Labels by their keys. Where there are too many to have a block each, none is kept.</summary>
    public static IReadOnlyDictionary<long, string> Labels(IEnumerable<string> labels) =>
        labels.Any() && labels.GroupBy(KeyOfCluster).ToList() is { Count: <= BlockWidths.MostClusters } keyed
            ? keyed.ToDictionary(same => same.Key, same => same.First())
            : NoLabels;

    /// <summary>Reads what <see cref="ToText"/> wrote. A note of a later release is passed over.</summary>
    public static SampleNotes Parse(string text)
    {
        var notes = text.Split('|')
            .Select(note => note.Split('>').Select(part => Uri.UnescapeDataString(part.Trim())).ToArray())
            .ToLookup(parts => parts[0]);
        return new()
        {
            Buckets = notes["ranges"].FirstOrDefault() is { } ranges ? Buckets.Parse([.. ranges.Skip(1)]) : null,
            Bursts = notes.Contains("bursts"),
            TimeColumn = notes["bursts"].FirstOrDefault()?.ElementAtOrDefault(1),
            LostBlocks = notes.Contains("lost blocks"),
            ClusterLabels = Labels(notes["clusters"].SelectMany(parts => parts.Skip(1))),
            NotRead =
            [
                .. notes["not read"]
                    .Select(parts => new UntestedItem(
                        parts.ElementAtOrDefault(1) ?? "",
                        parts.ElementAtOrDefault(2) ?? ""
                    )),
            ],
        };
    }

    /// <summary>One line, which no serializer shortens: <c>bursts > ts | not read > a.csv > The reason.</c></summary>
    /// <returns>Null where there is nothing to store.</returns>
    public string? ToText()
    {
        var notes = new List<string?[]>();
        if (Buckets is not null)
            notes.Add(["ranges", .. Buckets.ToText()]);
        if (Bursts)
            notes.Add(["bursts", TimeColumn]);
        if (LostBlocks)
            notes.Add(["lost blocks"]);
        if (ClusterLabels.Count > 0)
            notes.Add(["clusters", .. ClusterLabels.OrderBy(label => label.Key).Select(label => label.Value)]);
        notes.AddRange(NotRead.Select(item => new[] { "not read", item.Name, item.Reason }));
        return notes.Count == 0
            ? null
            : string.Join(" | ", notes.Select(parts => string.Join(" > ", parts.OfType<string>().Select(Escape))));

        static string Escape(string part) => Regex.Replace(part, @"[%|>\r\n]", sign => Uri.HexEscape(sign.Value[0]));
    }
}
