using ConvStat.Numerics;

namespace ConvStat.Methods.Pearson;

/// <summary>Pearson's statistic for complete independence in a k-way table.</summary>
internal sealed class IndependenceTable
{
    private readonly long[][] margins;
    private readonly double[] expected;

    public IndependenceTable(JointSample joint, IReadOnlyList<DiscreteSample> marginals)
    {
        if (marginals.Aggregate(1.0, (cells, sample) => cells * sample.Values.Count) > Limits.Cells)
            throw new ConvStatException(
                ErrorId.TooManyCells,
                $"Pearson's table of tuples has more than {TextFormat.Count(Limits.Cells)} cells. Use the default method, Regularized, or merge values with -RoundTo."
            );
        margins = [.. marginals.Select(sample => sample.Counts.ToArray())];
        expected = [joint.Size];
        foreach (long[] margin in margins)
            expected = [.. expected.SelectMany(mass => margin.Select(count => mass * count / joint.Size))];

        var table = new long[expected.Length];
        foreach (var (tuple, count) in joint.Tally.Entries)
            table[
                Enumerable
                    .Range(0, tuple.Length)
                    .Aggregate(0, (cell, i) => cell * margins[i].Length + marginals[i].Values.IndexOf(tuple[i]))
            ] = count;
        Observed = Statistic(table);
    }

    public double Observed { get; }

    public int DegreesOfFreedom => expected.Length - 1 - margins.Sum(margin => margin.Length - 1);

    public double LeastExpected => expected.Min();

    /// <summary>The statistic of a random table with the same margins.</summary>
    public double Shuffled(ref RandomStream random)
    {
        long[] table = margins[0];
        foreach (long[] margin in margins.Skip(1))
        {
            var remaining = new SamplerWithoutReplacement(margin);
            var next = new long[table.Length * margin.Length];
            for (int cell = 0; cell < table.Length; cell++)
            {
                foreach (var (index, count) in remaining.Draw(ref random, table[cell]))
                    next[cell * margin.Length + index] = count;
            }
            table = next;
        }
        return Statistic(table);
    }

    private double Statistic(long[] table) =>
        table.Zip(expected, (count, mean) => (count - mean) * (count - mean) / mean).Sum();
}
