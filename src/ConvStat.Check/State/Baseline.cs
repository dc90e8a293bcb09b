using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using ConvStat.Data.Datasets;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Check.State;

/// <summary>One group's baseline. Its samples stay in their stored form until they are needed, which takes far less memory.</summary>
/// <param name="SeenUntil">The time of the group's last row that a run has judged.</param>
/// <param name="Samples">Each is a JSON object in UTF-8.</param>
internal sealed record Baseline(string? Group, long SeenUntil, IReadOnlyList<byte[]> Samples)
{
    /// <summary>What had been seen before the last run. The same logs given again are judged from there again.</summary>
    public long SeenBefore { get; init; }

    /// <summary>The length of time that the baseline stands for. It is longer than its data's where the group was silent.</summary>
    public long Watched { get; init; }

    /// <summary>The length of time up to which the baseline takes in new data, whatever -Learn says.</summary>
    public long Learns { get; init; }

    public static Baseline Of(DataGroup group) => Of(group.Label, group.Separate());

    public static Baseline Of(string? label, IEnumerable<DiscreteSample> all)
    {
        var samples = all.Where(sample => sample.Size > 0).ToList();
        return new(
            label,
            samples
                .Select(sample => sample.Tally.Blocks is { Kind: BlockKind.Time } blocks ? blocks.Last : 0)
                .DefaultIfEmpty()
                .Max(),
            samples.ConvertAll(Stored)
        );
    }

    public DataGroup Read() => Dataset.Of(Samples.Select(Sample)).GroupOf(Group);

    private static byte[] Stored(DiscreteSample sample)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteString(nameof(sample.Group), sample.Group);
            json.WriteString(nameof(sample.Name), sample.Name);
            json.WriteNumber(nameof(sample.FormatVersion), sample.FormatVersion);
            json.WriteNumber(nameof(sample.Size), sample.Size);
            json.WriteNumber(nameof(sample.Missing), sample.Missing);
            if (sample.Unit is not null)
                json.WriteString(nameof(sample.Unit), sample.Unit);
            json.WriteString(nameof(sample.Values), Listed(sample.Tally.Values));
            json.WriteString(
                nameof(sample.Counts),
                Listed(Array.ConvertAll(sample.Tally.Counts, count => (decimal)count))
            );
            json.WriteString(nameof(sample.BlockKind), sample.BlockKind);
            json.WriteString(nameof(sample.BlockCounts), sample.BlockCounts);
            json.WriteEndObject();
        }
        return bytes.ToArray();
    }

    [MethodImpl(Jit.Hot)]
    private static string Listed(decimal[] numbers)
    {
        var text = new NumberWriter();
        for (int i = 0; i < numbers.Length; i++)
        {
            if (Math.Abs(numbers[i]) < 1e18m && (long)numbers[i] is var whole && whole == numbers[i])
                text.Add(i == 0 ? "" : " ", whole);
            else
                text.Add(i == 0 ? "" : " ", Decimals.Trim(numbers[i]).ToString(CultureInfo.InvariantCulture));
        }
        return text.ToString();
    }

    private static DiscreteSample Sample(byte[] stored)
    {
        using var json = JsonDocument.Parse(stored);
        return StoredSamples.Read(
                name =>
                    json.RootElement.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
                        ? value.ToString()
                        : null,
                SampleNotes.Parse
            ) as DiscreteSample
            ?? throw new ConvStatException(
                ErrorId.InvalidSample,
                "Its baseline holds tuples, which a check never stores. Accept new data for it."
            );
    }
}
