using System.Text;
using System.Text.Json;
using ConvStat.Data.Sources;

namespace ConvStat.Check.State;

/// <summary>The outcome of the last run as JSON, for a monitor to read.</summary>
internal static class StatusFile
{
    public const string Name = "status.json";

    public static void Write(string path, ConvolutionCheckResult result, long now) =>
        WholeFile.Write(
            path,
            stream =>
            {
                using var json = new Utf8JsonWriter(stream, new() { Indented = true });
                json.WriteStartObject();
                json.WriteNumber(nameof(result.ExitCode), result.ExitCode);
                json.WriteString(nameof(result.Summary), result.Summary);
                json.WriteString("Time", UnixTime.ToDateTime(now));
                WriteList(json, nameof(result.Groups), result.Groups, row => WriteRow(json, row));
                WriteList(json, nameof(result.NotTested), result.NotTested, item =>
                {
                    json.WriteString(nameof(item.Name), item.Name);
                    json.WriteString(nameof(item.Reason), item.Reason);
                });
                json.WriteEndObject();
            },
            force: true
        );

    /// <summary>
    /// For a status that could not be replaced, as on a full disk. The old one must not go on saying all clear, so a short
    /// one is written into the room that it has. Failing that, it is removed.
    /// </summary>
    public static void Overwrite(string path, int exitCode, long now)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(
            FormattableString.Invariant(
                $"{{\"ExitCode\":{exitCode},\"Summary\":\"The status could not be saved\",\"Time\":\"{UnixTime.ToDateTime(now):s}Z\"}}"
            )
        );
        foreach (var attempt in (Action[])[InPlace, () => File.Delete(path)])
        {
            try
            {
                attempt();
                return;
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // The run itself reports that the status could not be written.
            }
        }

        void InPlace()
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            stream.Write(bytes, 0, bytes.Length);
            stream.SetLength(bytes.Length);
        }
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteRow(Utf8JsonWriter json, ConvolutionCheckGroup row)
    {
        Write(nameof(row.Group), row.Group);
        Write(nameof(row.Status), row.Status);
        Write(nameof(row.Finding), row.Finding);
        Write(nameof(row.Before), row.Before);
        Write(nameof(row.After), row.After);
        Write(nameof(row.ChangePercent), row.ChangePercent);
        Write(nameof(row.Unit), row.Unit);
        Write(nameof(row.Since), row.Since);
        Write(nameof(row.Stage), row.Stage);
        json.WriteNumber(nameof(row.Observations), row.Observations);
        Write(nameof(row.FirstReported), row.FirstReported);

        void Write(string name, object? value)
        {
            if (value is double number)
                json.WriteNumber(name, number);
            else if (value is DateTime time)
                json.WriteString(name, time);
            else
                json.WriteString(name, value as string);
        }
    }
}
