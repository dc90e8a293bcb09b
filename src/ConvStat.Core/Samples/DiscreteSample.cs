using ConvStat.Numerics;

namespace ConvStat;

/// <summary>The tallied observations of one variable.</summary>
public sealed class DiscreteSample
{
    /// <summary>The version of the stored form, which is the public properties of a sample.</summary>
    internal const int CurrentFormat = 1;

    /// <param name="tally">Values and their counts in any order. Repeats are added and zero counts dropped.</param>
    internal DiscreteSample(
        string name,
        string? group,
        IEnumerable<(decimal Value, long Count)> tally,
        long missing = 0
    )
    {
        var values = new List<decimal>();
        var counts = new List<long>();
        double total = 0;
        foreach (var (value, count) in tally.Where(entry => entry.Count > 0).OrderBy(entry => entry.Value))
        {
            Size = Limits.AddCounts(Size, count);
            total += (double)value * count;
            if (values.Count > 0 && values[^1] == value)
            {
                counts[^1] += count;
                continue;
            }
            if (values.Count == Limits.Points)
                throw Limits.TooManyValues(name);
            values.Add(Decimals.Trim(value));
            counts.Add(count);
        }
        Name = name;
        Group = group;
        Values = new(values);
        Counts = new(counts);
        Missing = missing;
        Mean = Size > 0 ? total / Size : null;
    }

    public string Name { get; }

    /// <summary>The group's label, or null for ungrouped data.</summary>
    public string? Group { get; }

    /// <summary>The distinct values that were seen, in increasing order.</summary>
    public ValueList<decimal> Values { get; }

    /// <summary>How often each value was seen.</summary>
    public ValueList<long> Counts { get; }

    public long Size { get; }

    /// <summary>The number of blank or missing cells that were skipped.</summary>
    public long Missing { get; }

    /// <summary>The mean, or null where every cell was missing.</summary>
    public double? Mean { get; }

    public int FormatVersion { get; } = CurrentFormat;

    /// <summary>The variables that shared this one's rows and clearly moved with it. It is not stored.</summary>
    internal IReadOnlyCollection<string> CorrelatedWith { get; init; } = [];

    internal IEnumerable<(decimal Value, long Count)> Tally => Values.Zip(Counts, (value, count) => (value, count));

    public override string ToString() => $"{Name} (n = {TextFormat.Of(Size)})";

    internal DiscreteSample Merge(DiscreteSample other) =>
        new(Name, Group, Tally.Concat(other.Tally), Limits.AddCounts(Missing, other.Missing))
        {
            CorrelatedWith = [.. CorrelatedWith.Union(other.CorrelatedWith, Names.Comparer)],
        };

    /// <summary>The same observations under another name or group, rounded if a step is given.</summary>
    internal DiscreteSample With(string name, string? group, decimal? roundTo) =>
        name == Name && group == Group && roundTo is null
            ? this
            : new(
                name,
                group,
                roundTo is { } step ? Tally.Select(e => (Decimals.RoundTo(e.Value, step), e.Count)) : Tally,
                Missing
            )
            {
                CorrelatedWith = CorrelatedWith,
            };
}
