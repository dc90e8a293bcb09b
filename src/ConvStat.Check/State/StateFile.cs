using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Check.State;

/// <summary>
/// A check's state: JSON Lines in gzip, with a stored sample on each line. A group's first line also holds its state.
/// The checksum of gzip shows any damage.
/// </summary>
internal static class StateFile
{
    /// <summary>Format 2 added units and the learning. Format 3 has the ranges that were seen, and the remembered days.</summary>
    private const int Format = 3;

    /// <summary>This many lines are read, and then parsed on all cores.</summary>
    private const int LinesAtOnce = 500;

    private const string FormatProperty = "CheckFormat",
        SeenUntil = "SeenUntil",
        SeenBefore = "SeenBefore";

    private static readonly string[] StateProperties =
    [
        FormatProperty,
        SeenUntil,
        SeenBefore,
        nameof(GroupState.Seen),
        nameof(GroupState.LastStart),
        nameof(GroupState.Watched),
        nameof(GroupState.Learns),
        nameof(GroupState.Totals),
        nameof(GroupState.Failures),
        nameof(GroupState.IsGone),
    ];

    public static List<GroupState> Read(string path, JobControl control)
    {
        try
        {
            var source = new FileSource(path, control);
            using var reader = new StreamReader(source.IsCompressed ? source.Open() : throw new InvalidDataException());
            var (lines, batch) = (new List<GroupState>(), new List<string>());
            for (bool isAtEnd = false; !isAtEnd; batch.Clear())
            {
                while (batch.Count < LinesAtOnce && reader.ReadLine() is { } line)
                    batch.Add(line);
                isAtEnd = batch.Count < LinesAtOnce;
                batch.RemoveAll(line => line.Length == 0);
                lines.AddRange(
                    GroupWork
                        .Run(batch, (line, _) => ReadLine(line), control.Silent)
                        .Select(each => each.Fault is null ? each.Value! : throw each.Fault)
                );
            }

            return
            [
                .. lines.GroupBy(
                    line => line.Label ?? "",
                    (_, same) =>
                        same.First() with
                        {
                            Baseline = new(same.First().Label, [.. same.SelectMany(line => line.Baseline.Samples)]),
                        },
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
                        or OverflowException
                        or ConvStatException { Id: ErrorId.MalformedFile }
            )
        {
            throw FileSource.Malformed("The file is damaged.", fault);
        }
    }

    public static void Write(string path, IReadOnlyList<GroupState> groups, JobControl control) =>
        WholeFile.Write(
            path,
            stream =>
            {
                using var gzip = new BufferedStream(
                    new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true),
                    1 << 16
                );
                for (int i = 0; i < groups.Count; i++)
                {
                    control.Check((double)i / groups.Count);
                    string state = StateOf(groups[i]);
                    foreach (byte[] sample in groups[i].Baseline.Samples)
                    {
                        byte[] start = Encoding.UTF8.GetBytes(
                            $"{{\"{FormatProperty}\":{TextFormat.Of(Format)},{state}"
                        );
                        gzip.Write(start, 0, start.Length);
                        gzip.Write(sample, 1, sample.Length - 1);
                        gzip.WriteByte((byte)'\n');
                        state = "";
                    }
                }

                // Without any content there would be no gzip at all.
                if (groups.Count == 0)
                    gzip.WriteByte((byte)'\n');
            },
            force: true
        );

    /// <summary>JSON properties, each followed by a comma. None of the texts holds a character that needs an escape.</summary>
    private static string StateOf(GroupState group) =>
        FormattableString.Invariant(
            $"\"Seen\":\"{string.Join(" ", group.Seen.All.SelectMany(range => new[] { TextFormat.Of(range.From), TextFormat.Of(range.To) }))}\",\"LastStart\":{group.LastStart},\"Watched\":{group.Watched},\"Learns\":{group.Learns},\"IsGone\":{(group.IsGone ? 1 : 0)},\"Totals\":\"{group.Totals}\",\"Failures\":\"{group.Failures}\","
        );

    private static GroupState ReadLine(string line)
    {
        using var json = JsonDocument.Parse(line);
        var root = json.RootElement;
        if (root.GetProperty(FormatProperty).GetInt32() > Format)
            throw new ConvStatException(ErrorId.InvalidSample, "A later ConvStat wrote the file. Update this one.");
        using var bytes = new MemoryStream();
        using (var sample = new Utf8JsonWriter(bytes))
        {
            sample.WriteStartObject();
            foreach (
                var property in root.EnumerateObject().Where(property => !StateProperties.Any(property.NameEquals))
            )
                property.WriteTo(sample);
            sample.WriteEndObject();
        }

        long[] ends =
        [
            .. (Text(nameof(GroupState.Seen)) ?? "")
                .Split([' '], StringSplitOptions.RemoveEmptyEntries)
                .Select(end => long.Parse(end, CultureInfo.InvariantCulture)),
        ];
        return new(
            new(root.GetProperty(nameof(DiscreteSample.Group)).GetString(), [bytes.ToArray()]),
            ends.Length == 0
                ? TimeRanges.Until(Number(SeenUntil))
                : new(Enumerable.Range(0, ends.Length / 2).Select(i => (ends[2 * i], ends[2 * i + 1])))
        )
        {
            LastStart = ends.Length == 0 ? Number(SeenBefore) + 1 : Number(nameof(GroupState.LastStart)),
            Watched = Number(nameof(GroupState.Watched)),
            Learns = Number(nameof(GroupState.Learns)),
            IsGone = Number(nameof(GroupState.IsGone)) != 0,
            Totals = Text(nameof(GroupState.Totals)),
            Failures = Text(nameof(GroupState.Failures)),
        };

        long Number(string name) => root.TryGetProperty(name, out var value) ? value.GetInt64() : 0;
        string? Text(string name) => root.TryGetProperty(name, out var value) ? value.GetString() : null;
    }
}
