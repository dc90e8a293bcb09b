using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat;

/// <summary>The tallied observations of one variable.</summary>
public sealed class DiscreteSample
{
    /// <summary>The latest version of the stored form, which is the public properties of a sample.</summary>
    internal const int LatestFormat = 4;

    /// <param name="tally">Values and their counts in any order. Repeats are added and zero counts dropped.</param>
    internal DiscreteSample(
        string name,
        string? group,
        IEnumerable<(decimal Value, long Count)> tally,
        long missing = 0
    )
        : this(name, group, SortedTally<decimal>.Of(Order, tally), missing, SampleNotes.None) { }

    internal DiscreteSample(string name, string? group, SortedTally<decimal> tally, long missing, SampleNotes notes)
    {
        if (tally.Values.Length > Limits.Points)
            throw Limits.TooManyValues(name, tally.Values[^1] - tally.Values[0]);
        (Name, Group, Tally, Missing, Noticed) = (name, group, tally, missing, notes);
    }

    public string Name { get; }

    /// <summary>The group's label, or null for ungrouped data.</summary>
    public string? Group { get; }

    /// <summary>The distinct values that were seen, in increasing order. A range is listed by its middle.</summary>
    public ValueList<decimal> Values => field ??= new(Tally.Values.Select(Decimals.Trim));

    /// <summary>How often each value was seen.</summary>
    public ValueList<long> Counts => field ??= new(Tally.Counts);

    public long Size => Tally.Size;

    /// <summary>The number of blank or missing values that were skipped.</summary>
    public long Missing { get; }

    /// <summary>The mean, or null where every value was missing.</summary>
    public double? Mean =>
        field ??= Size > 0 ? (Means ?? Tally).Entries.Sum(entry => (double)entry.Value * entry.Count) / Size : null;

    /// <summary>The unit of the values, such as <c>ms</c>. Null where it is not known.</summary>
    public string? Unit => Noticed.Unit;

    /// <summary>The earliest format that holds the sample: 1 without blocks, 2 or 3 with them, and 4 with ranges.</summary>
    public int FormatVersion => Buckets is null ? BlockText.FormatOf(Tally.Blocks) : LatestFormat;

    /// <summary>What the blocks follow: Time, Order or Cluster. Null without blocks.</summary>
    public string? BlockKind => Tally.Blocks?.Kind.ToString();

    /// <summary>The counts of each block, in their stored form. Null without blocks.</summary>
    public string? BlockCounts => Tally.Blocks is { } blocks ? BlockText.Write(blocks) : null;

    /// <summary>What a test must know of how the sample was read, in its stored form. Usually null.</summary>
    public string? Notes => Noticed.ToText();

    internal static IComparer<decimal> Order => Comparer<decimal>.Default;

    internal SortedTally<decimal> Tally { get; }

    internal SampleNotes Noticed { get; }

    /// <inheritdoc cref="SampleNotes.Buckets"/>
    internal Buckets? Buckets => Noticed.Buckets;

    /// <summary>A tally with the exact mean. Null for ranges whose sums are not known.</summary>
    internal SortedTally<decimal>? Means => Buckets is null || Size == 0 ? Tally : Buckets.Means;

    public override string ToString() => $"{Name} (n = {TextFormat.Of(Size)})";

    /// <summary>All the observations, under the first sample's name and group.</summary>
    internal static DiscreteSample Merge(IReadOnlyList<DiscreteSample> parts)
    {
        if (parts is [var only])
            return only;
        string? unit = TimeUnits.Finest(parts.Select(part => part.Unit));
        parts = [.. parts.Select(part => part.In(unit))];
        var buckets = Buckets.Common(parts);
        var tally = SortedTally<decimal>.Merge(
            [.. parts.Select(part => part.InBuckets(buckets).Tally)],
            out bool lostBlocks
        );
        var notes = SampleNotes.Merge([.. parts.Select(part => part.Noticed)], lostBlocks);
        return new(
            parts[0].Name,
            parts[0].Group,
            tally,
            parts.Select(part => part.Missing).Aggregate(Limits.AddCounts),
            notes with
            {
                ClusterLabels = (tally.Blocks?.Width == 1 ? notes : SampleNotes.None).ClusterLabels,
                Buckets = buckets is null ? null : buckets with { Means = Buckets.MeansOf(parts) },
            }
        );
    }

    /// <summary>The same observations under another name or group.</summary>
    internal DiscreteSample With(string name, string? group) =>
        name == Name && group == Group ? this : new(name, group, Tally, Missing, Noticed);

    internal DiscreteSample With(SampleNotes notes) => new(Name, Group, Tally, Missing, notes);

    /// <summary>The sample in buckets that hold its own, or as it is for none.</summary>
    internal DiscreteSample InBuckets(Buckets? wider) =>
        wider is null
            ? this
            : new(
                Name,
                Group,
                Tally.Map(Order, value => wider.Of(value).Middle),
                Missing,
                Noticed with
                {
                    Buckets = wider with { Means = Means },
                }
            );

    /// <summary>A sample of exact values that stands in for this one.</summary>
    internal DiscreteSample WithExact(SortedTally<decimal> tally) =>
        new(Name, Group, tally, Missing, Noticed with { Buckets = null });

    /// <summary>The sample converted to a unit. A sample without a unit is taken to be in that one.</summary>
    internal DiscreteSample In(string? unit) =>
        unit is null || unit == Unit ? this
        : TimeUnits.Factor(Unit, unit) is not 1 and var factor
            ? new(
                Name,
                Group,
                Tally.Map(Order, value => value * factor),
                Missing,
                Noticed with
                {
                    Unit = unit,
                    Buckets = Buckets?.Times(factor),
                }
            )
        : Unit is null ? With(Noticed with { Unit = unit })
        : this;

    /// <inheritdoc cref="SortedTally{T}.During"/>
    /// <remarks>Missing values have no times, so the same share of them is kept.</remarks>
    internal DiscreteSample During(Func<long, long, bool> keeps) =>
        Tally.During(keeps) is var kept && kept == Tally
            ? this
            : new(
                Name,
                Group,
                kept,
                (long)((double)Missing * kept.Size / Size),
                Buckets?.Means is { } means
                    ? Noticed with
                    {
                        Buckets = Buckets with
                        {
                            Means =
                                means.During(keeps) is var own && own.Size == kept.Size && own.Size > 0 ? own : null,
                        },
                    }
                    : Noticed
            );

    /// <summary>The sample as it would have been tallied under other options.</summary>
    internal DiscreteSample Recoded(Recoding recoding)
    {
        if (Buckets is not null && (recoding.ChangesValues || recoding.Missing.Length > 0))
            throw new ConvStatException(
                ErrorId.RangesNotSupported,
                $"'{Name}' is known only as ranges, so it has no single values to round or to recode. Leave out -RoundTo, -MissingValue and -ZeroValue."
            );
        var tally = recoding.Missing.Length == 0 ? Tally : Tally.Without(recoding.Drops);
        tally = recoding.ChangesValues ? tally.Map(Order, recoding.In(Unit).Apply) : tally;
        var recoded =
            tally == Tally ? this : new(Name, Group, tally, Limits.AddCounts(Missing, Size - tally.Size), Noticed);
        return recoded.In(Unit ?? recoding.Unit);
    }
}
