using System.Collections.Concurrent;
using ConvStat.Samples;

namespace ConvStat.Data.Rows;

/// <summary>Remembers the labels of clusters, since a tally keeps only their keys. Any thread may add to it.</summary>
internal sealed class ClusterCatalog
{
    /// <summary>Labels are only for display, so beyond this many the memory is not worth it.</summary>
    private const int MostLabels = 10_000;

    private readonly ConcurrentDictionary<long, string> labels = new();
    private int count;

    public long KeyOf(string label)
    {
        long key = SampleNotes.KeyOfCluster(label);

        // Of two spellings the least is kept, so that the threads' order does not matter.
        if (
            count < MostLabels
            && labels.AddOrUpdate(key, label, (_, known) => string.CompareOrdinal(known, label) <= 0 ? known : label)
                == label
        )
            Interlocked.Increment(ref count);
        return key;
    }

    /// <summary>The labels of the clusters that each have a block of their own.</summary>
    public IReadOnlyDictionary<long, string> LabelsOf(SampleBlocks? blocks) =>
        SampleNotes.Labels(
            blocks is { Kind: BlockKind.Cluster, Width: 1 }
                ? blocks
                    .Blocks.Select(block => labels.TryGetValue(block.Key, out string? label) ? label : null)
                    .OfType<string>()
                : []
        );
}
