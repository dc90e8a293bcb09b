using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat;

/// <summary>The tallied rows of several variables that were observed together.</summary>
public sealed class JointSample
{
    /// <param name="tally">Tuples and their counts in any order. Repeats are added and zero counts dropped.</param>
    internal JointSample(
        IEnumerable<string> names,
        string? group,
        IEnumerable<(decimal[] Tuple, long Count)> tally,
        long missing = 0
    )
        : this(names, group, SortedTally<decimal[]>.Of(Order, tally), missing, SampleNotes.None) { }

    internal JointSample(
        IEnumerable<string> names,
        string? group,
        SortedTally<decimal[]> tally,
        long missing,
        SampleNotes notes
    ) => (Names, Group, Tally, Missing, Noticed) = (new(names), group, tally, missing, notes);

    public ValueList<string> Names { get; }

    /// <summary>The group's label, or null for ungrouped data.</summary>
    public string? Group { get; }

    /// <summary>
    /// The distinct tuples, one after another, each in the order of <see cref="Names"/>. The list is flat so that
    /// JSON at its default depth keeps it whole.
    /// </summary>
    public ValueList<decimal> Values => field ??= new(Tally.Values.SelectMany(tuple => tuple).Select(Decimals.Trim));

    /// <summary>How often each tuple was seen.</summary>
    public ValueList<long> Counts => field ??= new(Tally.Counts);

    public long Size => Tally.Size;

    /// <summary>The number of incomplete rows that were dropped.</summary>
    public long Missing { get; }

    /// <inheritdoc cref="DiscreteSample.FormatVersion"/>
    public int FormatVersion => BlockText.FormatOf(Tally.Blocks);

    /// <inheritdoc cref="DiscreteSample.BlockKind"/>
    public string? BlockKind => Tally.Blocks?.Kind.ToString();

    /// <inheritdoc cref="DiscreteSample.BlockCounts"/>
    public string? BlockCounts => Tally.Blocks is { } blocks ? BlockText.Write(blocks) : null;

    /// <inheritdoc cref="DiscreteSample.Notes"/>
    public string? Notes => Noticed.ToText();

    internal static IComparer<decimal[]> Order { get; } =
        Comparer<decimal[]>.Create(
            (a, b) =>
            {
                int i = 0;
                while (i < a.Length - 1 && a[i] == b[i])
                    i++;
                return a[i].CompareTo(b[i]);
            }
        );

    internal SortedTally<decimal[]> Tally { get; }

    internal SampleNotes Noticed { get; }

    public override string ToString() => $"({string.Join(", ", Names)}) (n = {TextFormat.Of(Size)})";

    /// <summary>All the rows, under the first sample's names and group. Every part has those variables.</summary>
    internal static JointSample Merge(IReadOnlyList<JointSample> parts)
    {
        if (parts is [var only])
            return only;
        var tally = SortedTally<decimal[]>.Merge(
            [.. parts.Select(part => part.Project(parts[0].Names).Tally)],
            out bool lostBlocks
        );
        return new(
            parts[0].Names,
            parts[0].Group,
            tally,
            parts.Select(part => part.Missing).Aggregate(Limits.AddCounts),
            SampleNotes.Merge([.. parts.Select(part => part.Noticed)], lostBlocks)
        );
    }

    /// <summary>The tuples of some of the variables, in the order given.</summary>
    internal JointSample Project(IReadOnlyList<string> names)
    {
        if (names.SequenceEqual(Names))
            return this;
        int[] places = [.. names.Select(name => ConvStat.Names.IndexOf(Names, name))];
        return new(
            names,
            Group,
            Tally.Map(Order, tuple => Array.ConvertAll(places, place => tuple[place])),
            Missing,
            Noticed
        );
    }

    internal JointSample With(string? group) => group == Group ? this : new(Names, group, Tally, Missing, Noticed);

    internal JointSample With(SampleNotes notes) => new(Names, Group, Tally, Missing, notes);

    /// <inheritdoc cref="DiscreteSample.Recoded"/>
    internal JointSample Recoded(Recoding recoding)
    {
        var tally = recoding.Missing.Length == 0 ? Tally : Tally.Without(tuple => tuple.Any(recoding.Drops));
        tally = recoding.ChangesValues ? tally.Map(Order, tuple => Array.ConvertAll(tuple, recoding.Apply)) : tally;
        return tally == Tally ? this : new(Names, Group, tally, Limits.AddCounts(Missing, Size - tally.Size), Noticed);
    }

    /// <summary>One number from each row, as a sample.</summary>
    internal DiscreteSample Select(string name, Converter<decimal[], decimal> value) =>
        new(name, Group, Tally.Map(DiscreteSample.Order, value), Missing, Noticed);

    /// <summary>Each variable on its own.</summary>
    internal DiscreteSample[] Marginals()
    {
        var correlations = new RowCorrelations();
        foreach (var (tuple, count) in Tally.Entries)
        {
            for (int i = 0; i < tuple.Length; i++)
                correlations.Set(i, (double)tuple[i]);
            correlations.EndRow(count);
        }
        return
        [
            .. Names.Select(
                (name, i) =>
                    Select(name, tuple => tuple[i])
                        .With(
                            Noticed with
                            {
                                CorrelatedWith = [.. correlations.CorrelatedWith(i).Select(other => Names[other])],
                            }
                        )
            ),
        ];
    }
}
