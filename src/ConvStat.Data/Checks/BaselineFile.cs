using System.IO.Compression;
using System.Text;
using System.Text.Json;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Checks;

/// <summary>A check's state: JSON Lines in gzip, with a stored sample on each line. The checksum of gzip shows any damage.</summary>
internal static class BaselineFile
{
    public const string Name = "baseline.jsonl.gz";

    private const int Format = 1;
    private const string FormatProperty = "CheckFormat",
        SeenProperty = nameof(Baseline.SeenUntil);

    public static List<Baseline> Read(string path, JobControl control)
    {
        try
        {
            var source = new FileSource(path, control);
            using var reader = new StreamReader(source.IsCompressed ? source.Open() : throw new InvalidDataException());
            var lines = new List<(string? Group, long SeenUntil, byte[] Sample)>();
            while (reader.ReadLine() is { } line)
                lines.AddRange(line.Length == 0 ? [] : [ReadLine(line)]);
            return
            [
                .. lines.GroupBy(
                    line => line.Group ?? "",
                    (_, same) =>
                        new Baseline(
                            same.First().Group,
                            same.Max(line => line.SeenUntil),
                            [.. same.Select(line => line.Sample)]
                        ),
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
                    byte[] start = Encoding.UTF8.GetBytes(
                        FormattableString.Invariant(
                            $"{{\"{FormatProperty}\":{Format},\"{SeenProperty}\":{baselines[i].SeenUntil},"
                        )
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

    private static (string?, long, byte[]) ReadLine(string line)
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
                    .Where(property => !property.NameEquals(FormatProperty) && !property.NameEquals(SeenProperty))
            )
                property.WriteTo(sample);
            sample.WriteEndObject();
        }
        return (
            root.GetProperty(nameof(Baseline.Group)).GetString(),
            root.GetProperty(SeenProperty).GetInt64(),
            bytes.ToArray()
        );
    }
}
