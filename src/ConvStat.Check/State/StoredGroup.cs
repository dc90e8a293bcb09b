using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using ConvStat.Data.Datasets;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Check.State;

/// <summary>One group's samples. They stay in their stored form until they are needed, which takes far less memory.</summary>
/// <param name="Samples">Each is a JSON object in UTF-8.</param>
internal sealed record StoredGroup(string? Label, IReadOnlyList<byte[]> Samples)
{
    public static StoredGroup Of(string? label, IEnumerable<DiscreteSample> samples) =>
        new(label, [.. samples.Where(sample => sample.Size > 0).Select(Stored)]);

    public DataGroup Read() => Dataset.Of(Samples.Select(Sample)).GroupOf(Label);

    /// <summary>Only some variables, which saves reading the others. Where none of them is there, all are read.</summary>
    public DataGroup Read(IReadOnlyList<string> names) =>
        (
            Samples.Where(sample => names.Contains(NameOf(sample), Names.Comparer)).ToList() is [_, ..] wanted
                ? this with
                {
                    Samples = wanted,
                }
                : this
        ).Read();

    private static string? NameOf(byte[] stored)
    {
        for (var json = new Utf8JsonReader(stored); json.Read(); )
        {
            if (
                json.TokenType == JsonTokenType.PropertyName
                && json.ValueTextEquals(nameof(DiscreteSample.Name))
                && json.Read()
            )
                return json.TokenType == JsonTokenType.String ? json.GetString() : null;
        }

        return null;
    }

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
            if (sample.Buckets is not null)
                json.WriteString(nameof(sample.Notes), new SampleNotes { Buckets = sample.Buckets }.ToText());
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
