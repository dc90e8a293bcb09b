using System.IO.Compression;
using System.Text;
using System.Text.Json;
using ConvStat.Data.Sources;

namespace ConvStat.Check.State;

/// <summary>A check's state: JSON Lines in gzip, with a stored sample on each line. The checksum of gzip shows any damage.</summary>
internal static class BaselineFile
{
    public const string Name = "baseline.jsonl.gz";

    /// <summary>Format 2 adds the samples' units, and all of a group's state but SeenUntil.</summary>
    private const int Format = 2;

    private const string FormatProperty = "CheckFormat";

    private static readonly string[] StateProperties =
    [
        nameof(Baseline.SeenUntil),
        nameof(Baseline.SeenBefore),
        nameof(Baseline.Watched),
        nameof(Baseline.Learns),
    ];

    public static List<Baseline> Read(string path, JobControl control)
    {
        try
        {
            var source = new FileSource(path, control);
            using var reader = new StreamReader(source.IsCompressed ? source.Open() : throw new InvalidDataException());
            var lines = new List<Baseline>();
            while (reader.ReadLine() is { } line)
                lines.AddRange(line.Length == 0 ? [] : [ReadLine(line)]);
            return
            [
                .. lines.GroupBy(
                    line => line.Group ?? "",
                    (_, same) => same.First() with { Samples = [.. same.SelectMany(line => line.Samples)] },
                    Names.Comparer
                ),
            ];
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or InvalidDataException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ConvStatException { Id: ErrorId.MalformedFile }
            )
        {
            throw FileSource.Malformed("The file is damaged.", fault);
        }
    }

    public static void Write(string path, IReadOnlyList<Baseline> baselines, JobControl control) =>
        WholeFile.Write(
            path,
            stream =>
            {
                using var gzip = new BufferedStream(
                    new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true),
                    1 << 16
                );
                for (int i = 0; i < baselines.Count; i++)
                {
                    control.Check((double)i / baselines.Count);
                    long[] state =
                    [
                        baselines[i].SeenUntil,
                        baselines[i].SeenBefore,
                        baselines[i].Watched,
                        baselines[i].Learns,
                    ];
                    byte[] start = Encoding.UTF8.GetBytes(
                        $"{{\"{FormatProperty}\":{TextFormat.Of(Format)},{string.Concat(StateProperties.Zip(state, (name, value) => $"\"{name}\":{TextFormat.Of(value)},"))}"
                    );
                    foreach (byte[] sample in baselines[i].Samples)
                    {
                        gzip.Write(start, 0, start.Length);
                        gzip.Write(sample, 1, sample.Length - 1);
                        gzip.WriteByte((byte)'\n');
                    }
                }

                // Without any content there would be no gzip at all.
                if (baselines.Count == 0)
                    gzip.WriteByte((byte)'\n');
            },
            force: true
        );

    private static Baseline ReadLine(string line)
    {
        using var json = JsonDocument.Parse(line);
        var root = json.RootElement;
        if (root.GetProperty(FormatProperty).GetInt32() > Format)
            throw new ConvStatException(ErrorId.InvalidSample, "A later ConvStat wrote the file. Update this one.");
        using var bytes = new MemoryStream(line.Length);
        using (var sample = new Utf8JsonWriter(bytes))
        {
            sample.WriteStartObject();
            foreach (
                var property in root.EnumerateObject()
                    .Where(property =>
                        !property.NameEquals(FormatProperty) && !StateProperties.Any(property.NameEquals)
                    )
            )
                property.WriteTo(sample);
            sample.WriteEndObject();
        }
        return new(
            root.GetProperty(nameof(Baseline.Group)).GetString(),
            root.GetProperty(nameof(Baseline.SeenUntil)).GetInt64(),
            [bytes.ToArray()]
        )
        {
            SeenBefore = Optional(nameof(Baseline.SeenBefore)),
            Watched = Optional(nameof(Baseline.Watched)),
            Learns = Optional(nameof(Baseline.Learns)),
        };

        long Optional(string name) => root.TryGetProperty(name, out var value) ? value.GetInt64() : 0;
    }
}
