namespace ConvStat.Data.Datasets;

/// <summary>
/// The parts of one sample, from many files or hosts. Merging sorts, so it waits until the new parts hold as many
/// values as the merged one. The work then grows with the values, and not with the values times the parts.
/// </summary>
internal sealed class SampleParts<T>(Func<IReadOnlyList<T>, T> merge)
{
    private readonly List<T> parts = [];
    private long mergedLength;
    private long waitingLength;

    /// <summary>At least the number of distinct values.</summary>
    public long MostLength => mergedLength + waitingLength;

    public long Size { get; private set; }

    public T First => parts[0];

    public T Merged
    {
        get
        {
            var merged = merge(parts);
            parts.Clear();
            parts.Add(merged);
            return merged;
        }
    }

    /// <param name="lengthOf">The number of distinct values in a part.</param>
    public void Add(T part, long size, Func<T, int> lengthOf)
    {
        Size = Limits.AddCounts(Size, size);
        parts.Add(part);
        waitingLength += lengthOf(part) + 1;
        if (waitingLength > 4 * mergedLength + 64)
            (mergedLength, waitingLength) = (lengthOf(Merged), 0);
    }
}
