using System.Text.Json;
using ConvStat.Data.Sources;

namespace ConvStat.Check.State;

/// <summary>Each group's last runs, as one JSON object on each line. It tells a new finding from an old one.</summary>
internal sealed class CheckHistory
{
    public const string Name = "history.jsonl";

    private readonly Dictionary<string, (string? Group, long FirstReported, List<PastRun> Runs)> groups = new(
        Names.Comparer
    );

    /// <summary>Whether the folder has held baselines. A file of them that is absent has then been lost.</summary>
    /// <remarks>Null where there is no history to tell.</remarks>
    public bool? HadBaselines { get; set; }

    /// <returns>Null where the file is damaged.</returns>
    public static CheckHistory? Read(string path)
    {
        var history = new CheckHistory();
        try
        {
            foreach (string line in File.Exists(path) ? File.ReadLines(path) : [])
            {
                using var json = JsonDocument.Parse(line);
                history.Add(json.RootElement);
            }

            return history;
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
                        or OverflowException
                        or IndexOutOfRangeException
                        or IOException
                        or UnauthorizedAccessException
            )
        {
            return null;
        }
    }

    /// <summary>Adds a run to a group's history.</summary>
    /// <returns>Its runs, and the time of the first of the last ones that have the same status.</returns>
    public (List<PastRun> Runs, long FirstReported) With(string? label, PastRun run)
    {
        bool isKnown = groups.TryGetValue(label ?? "", out var group);
        List<PastRun> runs = isKnown ? [.. group.Runs.Skip(group.Runs.Count + 1 - PastRun.MostKept), run] : [run];
        long first = isKnown && group.Runs[^1].Status == run.Status ? group.FirstReported : run.Time;
        groups[label ?? ""] = (label, first, runs);
        return (runs, first);
    }

    /// <param name="keeps">Whether a group still belongs to the check.</param>
    public void Write(string path, Func<string?, bool> keeps) =>
        WholeFile.Write(
            path,
            stream =>
            {
                var buffered = new BufferedStream(stream, 1 << 16);
                using var json = new Utf8JsonWriter(new MemoryStream());
                Line(() => json.WriteBoolean(nameof(HadBaselines), HadBaselines != false));
                foreach (var (label, first, runs) in groups.Values.Where(group => keeps(group.Group)))
                    Line(() => WriteGroup(json, label, first, runs));
                buffered.Flush();

                void Line(Action write)
                {
                    using var line = new MemoryStream();
                    json.Reset(line);
                    json.WriteStartObject();
                    write();
                    json.WriteEndObject();
                    json.Flush();
                    line.WriteByte((byte)'\n');
                    line.WriteTo(buffered);
                    json.Reset(Stream.Null);
                }
            },
            force: true
        );

    private static void WriteGroup(Utf8JsonWriter json, string? label, long first, List<PastRun> runs)
    {
        json.WriteString("Group", label);
        json.WriteNumber("FirstReported", first);
        json.WriteStartArray("Runs");
        foreach (var run in runs)
        {
            json.WriteStartArray();
            json.WriteNumberValue(run.Time);
            json.WriteStringValue(run.Status.ToString());
            if (run.ChangePercent is { } change)
                json.WriteNumberValue(change);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private void Add(JsonElement line)
    {
        if (line.TryGetProperty(nameof(HadBaselines), out var had))
        {
            HadBaselines = had.GetBoolean();
            return;
        }

        string? label = line.GetProperty("Group").GetString();
        List<PastRun> runs =
        [
            .. line.GetProperty("Runs")
                .EnumerateArray()
                .Select(run => new PastRun(
                    Time(run[0]),
                    Enum.GetNames(typeof(GroupStatus)).Contains(run[1].GetString())
                        ? (GroupStatus)Enum.Parse(typeof(GroupStatus), run[1].GetString()!)
                        : throw new FormatException(),
                    run.GetArrayLength() > 2 ? Math.Max(-1e15, Math.Min(1e15, run[2].GetDouble())) : null
                )),
        ];
        groups[label ?? ""] = (
            label,
            Time(line.GetProperty("FirstReported")),
            runs.Count > 0 ? runs : throw new FormatException()
        );

        static long Time(JsonElement time) =>
            UnixTime.IsInRange(time.GetInt64()) ? time.GetInt64() : throw new FormatException();
    }
}
