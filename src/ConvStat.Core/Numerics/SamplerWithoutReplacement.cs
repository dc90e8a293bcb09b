namespace ConvStat.Numerics;

/// <summary>Tallied observations to draw from without replacement, at a cost that does not grow with the counts.</summary>
internal sealed class SamplerWithoutReplacement
{
    private readonly long[] tree;
    private readonly List<(int Index, long Count)> drawn = [];

    public SamplerWithoutReplacement(long[] counts)
    {
        tree = new long[2 * counts.Length];
        counts.CopyTo(tree, counts.Length);
        for (int node = counts.Length - 1; node > 0; node--)
            tree[node] = tree[2 * node] + tree[2 * node + 1];
    }

    /// <returns>How many of each value were drawn, in a list that the next call overwrites.</returns>
    public List<(int Index, long Count)> Draw(ref RandomStream random, long count)
    {
        drawn.Clear();
        Draw(ref random, 1, count);
        return drawn;
    }

    private void Draw(ref RandomStream random, int node, long count)
    {
        if (count == 0)
            return;
        tree[node] -= count;
        if (2 * node >= tree.Length)
        {
            drawn.Add((node - tree.Length / 2, count));
            return;
        }
        long first = Variates.Hypergeometric(ref random, tree[2 * node], tree[2 * node + 1], count);
        Draw(ref random, 2 * node, first);
        Draw(ref random, 2 * node + 1, count - first);
    }
}
