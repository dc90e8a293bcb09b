using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Datasets;

/// <summary>Reads a sample back from its properties, after remoting, CLIXML, JSON or CSV.</summary>
internal static class StoredSamples
{
    public static bool HasShape(IReadOnlyList<string> properties) =>
        HasShape(name => Names.IndexOf(properties, name) >= 0);

    public static bool HasShape(Func<string, bool> has) =>
        has("Values") && has("Counts") && (has("Name") || has("Names"));

    /// <returns>A <see cref="DiscreteSample"/> or a <see cref="JointSample"/>.</returns>
    public static object Read(Func<string, object?> field, Func<string, SampleNotes> parseNotes)
    {
        if (
            ObjectValues.TryReadNumber(field("FormatVersion"), out decimal version)
            && version > DiscreteSample.LatestFormat
        )
            throw new ConvStatException(
                ErrorId.InvalidSample,
                $"A sample was stored in format {TextFormat.Of(version)}, by a later ConvStat. Update this one."
            );
        string? group = Names.Clean(ObjectValues.Label(field("Group"))) is { Length: > 0 } label ? label : null;
        bool joint = field("Names") is not null;
        string[] names = joint
            ?
            [
                .. ObjectValues.Items(field("Names"))?.Select(ObjectValues.Label)
                    ?? ObjectValues.Label(field("Names")).Split(["; "], StringSplitOptions.None),
            ]
            : [ObjectValues.Label(field("Name"))];
        string title = TextFormat.List(names);

        decimal[] values = Numbers(field("Values"), title),
            counts = Numbers(field("Counts"), title),
            missing = Numbers(field("Missing"), title);
        if (names.Length == 0 || values.Length != counts.Length * names.Length)
            throw Damaged(title, "its values and counts differ in number");
        if (!counts.Concat(missing).All(ObjectValues.IsCount))
            throw Damaged(title, "a count is not a whole number, 0 or more");
        if (Numbers(field("Size"), title) is [var size] && size != counts.Sum())
            throw Damaged(title, "its counts do not add up to its size");
        // Format 1 has no blocks, and version 1.0 wrote no notes.
        long[] whole = Array.ConvertAll(counts, count => (long)count);
        var notes = ObjectValues.Label(field("Notes")) is { Length: > 0 } text ? parseNotes(text) : SampleNotes.None;
        if (ObjectValues.Label(field("Unit")) is { Length: > 0 } unit)
            notes = notes with { Unit = unit };
        var blocks =
            version is < 2 or 4 && ObjectValues.Label(field("BlockCounts")).Length == 0
                ? null
                : BlockText.Read(
                    ObjectValues.Label(field("BlockKind")),
                    ObjectValues.Label(field("BlockCounts")),
                    whole
                ) ?? throw Damaged(title, "its blocks are lost or do not fit its counts");
        if (
            version == 4
            && (joint || notes.Buckets is null || (notes.Buckets.Means?.Size ?? counts.Sum()) != counts.Sum())
        )
            throw Damaged(title, "its ranges are lost or do not fit its counts");
        return joint
            ? new JointSample(
                names,
                group,
                new SortedTally<decimal[]>(
                    JointSample.Order,
                    [.. counts.Select((_, i) => values.AsSpan(i * names.Length, names.Length).ToArray())],
                    whole,
                    blocks
                ),
                (long)missing.Sum(),
                notes
            )
            : new DiscreteSample(
                names[0],
                group,
                new SortedTally<decimal>(DiscreteSample.Order, values, whole, blocks),
                (long)missing.Sum(),
                notes
            );
    }

    /// <summary>A list is text where it went through CSV, or stood too deep for ConvertTo-Json.</summary>
    private static decimal[] Numbers(object? list, string title)
    {
        var readings = list is string text
            ? text.Split([", ", " "], StringSplitOptions.RemoveEmptyEntries).Select(NumberText.ReadInvariant)
            : (ObjectValues.Items(list) ?? (list is null ? [] : [list])).Select(ObjectValues.Read);
        return
        [
            .. readings.Select(reading =>
                reading.IsNumber ? reading.Value : throw Damaged(title, "it holds something that is not a number")
            ),
        ];
    }

    private static ConvStatException Damaged(string title, string fault) =>
        new(
            ErrorId.InvalidSample,
            $"The stored sample {TextFormat.Quote(title)} is damaged: {fault}. Tally or export it again."
        );
}
