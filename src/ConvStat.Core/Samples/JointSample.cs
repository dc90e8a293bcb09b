using ConvStat.Numerics;

namespace ConvStat;

/// <summary>The tallied rows of several variables that were observed together.</summary>
public sealed class JointSample
{
    private static readonly Comparer<decimal[]> Order = Comparer<decimal[]>.Create(
        (a, b) =>
        {
            int i = 0;
            while (i < a.Length - 1 && a[i] == b[i])
                i++;
            return a[i].CompareTo(b[i]);
        }
    );

    /// <param name="tally">Tuples and their counts in any order. Repeats are added and zero counts dropped.</param>
    internal JointSample(
        IEnumerable<string> names,
        string? group,
        IEnumerable<(decimal[] Tuple, long Count)> tally,
        long missing = 0
    )
    {
        var merged = new List<(decimal[] Tuple, long Count)>();
        foreach (var (tuple, count) in tally.Where(entry => entry.Count > 0).OrderBy(entry => entry.Tuple, Order))
        {
            Size = Limits.AddCounts(Size, count);
            if (merged.Count > 0 && Order.Compare(merged[^1].Tuple, tuple) == 0)
                merged[^1] = (tuple, merged[^1].Count + count);
            else
                merged.Add((tuple, count));
        }
        Names = new(names);
        Group = group;
        Tally = merged;
        Values = new(merged.SelectMany(entry => entry.Tuple).Select(Decimals.Trim));
        Counts = new(merged.Select(entry => entry.Count));
        Missing = missing;
    }

    public ValueList<string> Names { get; }

    /// <summary>The group's label, or null for ungrouped data.</summary>
    public string? Group { get; }

    /// <summary>
    /// The distinct tuples, one after another, each in the order of <see cref="Names"/>. The list is flat so that
    /// JSON at its default depth keeps it whole.
    /// </summary>
    public ValueList<decimal> Values { get; }

    /// <summary>How often each tuple was seen.</summary>
    public ValueList<long> Counts { get; }

    public long Size { get; }

    /// <summary>The number of incomplete rows that were dropped.</summary>
    public long Missing { get; }

    public int FormatVersion { get; } = DiscreteSample.CurrentFormat;

    internal IReadOnlyList<(decimal[] Tuple, long Count)> Tally { get; }

    public override string ToString() => $"({string.Join(", ", Names)}) (n = {TextFormat.Of(Size)})";

    /// <summary>The tuples of some of the variables, in the order given.</summary>
    internal JointSample Project(IReadOnlyList<string> names)
    {
        if (names.SequenceEqual(Names))
            return this;
        int[] columns = [.. names.Select(name => ConvStat.Names.IndexOf(Names, name))];
        return new(names, Group, Tally.Select(e => (Array.ConvertAll(columns, c => e.Tuple[c]), e.Count)), Missing);
    }

    internal JointSample Merge(JointSample other) =>
        new(Names, Group, Tally.Concat(other.Project(Names).Tally), Limits.AddCounts(Missing, other.Missing));

    /// <summary>The same rows in another group, rounded if a step is given.</summary>
    internal JointSample With(string? group, decimal? roundTo) =>
        group == Group && roundTo is null
            ? this
            : new(
                Names,
                group,
                roundTo is { } step
                    ? Tally.Select(e => (Array.ConvertAll(e.Tuple, v => Decimals.RoundTo(v, step)), e.Count))
                    : Tally,
                Missing
            );

    /// <summary>Each variable on its own.</summary>
    internal DiscreteSample[] Marginals()
    {
        var moments = new RowMoments();
        foreach (var (tuple, count) in Tally)
        {
            for (int c = 0; c < tuple.Length; c++)
                moments.Set(c, (double)tuple[c]);
            moments.EndRow(count);
        }
        return
        [
            .. Names.Select(
                (name, c) =>
                    new DiscreteSample(name, Group, Tally.Select(e => (e.Tuple[c], e.Count)), Missing)
                    {
                        CorrelatedWith = [.. moments.CorrelatedWith(c).Select(other => Names[other])],
                    }
            ),
        ];
    }
}
