using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>Reads JSON Lines: one object, or one plain value, on each line.</summary>
internal sealed class JsonLines(DatasetBuilder builder, JobControl control)
{
    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Python writes a missing number as a bare NaN. Strings are matched too, to be kept as they are.</summary>
    private static readonly Regex BareNaN = new(@"""(?:[^""\\]|\\.)*""|\bNaN\b");

    private readonly ObjectReader objects = new(builder, control);
    private readonly List<string> names = [];
    private readonly List<object?> cells = [];
    private byte[] bytes = [];

    public static bool Recognizes(string path, string preview) =>
        Path.GetExtension(path).ToUpperInvariant() is ".JSONL" or ".NDJSON" or ".JSON"
        || preview.TrimStart().StartsWith("{", StringComparison.Ordinal);

    public static Dataset Read(TextFile file, RowOptions options, JobControl control)
    {
        var builder = new DatasetBuilder(options, number => $"line {TextFormat.Of(number)}");
        var lines = new JsonLines(builder, control);
        using var reader = file.Open();
        long number = 0,
            records = 0,
            unfinished = 0;
        while (reader.ReadLine()?.Trim() is { } line)
        {
            number++;
            if (
                line.Length == 0
                || line.StartsWith("//", StringComparison.Ordinal)
                || line.StartsWith("```", StringComparison.Ordinal)
            )
                continue;
            try
            {
                lines.Add(
                    line.Contains("NaN")
                        ? BareNaN.Replace(line, match => match.Value == "NaN" ? "null" : match.Value)
                        : line,
                    number
                );
                records++;
            }
            catch (Exception fault) when (fault is JsonException or InvalidOperationException)
            {
                if (!reader.EndedMidLine || records == 0)
                    throw DataFile.Malformed(
                        $"Line {TextFormat.Of(number)} is not one whole JSON object: {TextFormat.Quote(line)}. JSON Lines has an object on each line. "
                            + "For other JSON, pipe Get-Content -Raw to ConvertFrom-Json and ConvertTo-DiscreteSample.",
                        fault
                    );
                unfinished = number;
            }
        }
        var data = builder.Finish();
        if (unfinished > 0)
            data.Warnings.Add(
                $"The last line, line {TextFormat.Of(unfinished)}, is unfinished and was left out. The log may still be being written."
            );
        return data;
    }

    /// <summary>Numbers take the types that ConvertFrom-Json gives them, so both ways of reading a file agree.</summary>
    private static object? Value(ref Utf8JsonReader json)
    {
        switch (json.TokenType)
        {
            case JsonTokenType.String:
                return json.GetString();
            case JsonTokenType.Number:
                return json.TryGetInt64(out long whole) ? whole
                    : json.TryGetDouble(out double number) ? number
                    : (object)double.PositiveInfinity;
            case JsonTokenType.True or JsonTokenType.False:
                return json.GetBoolean();
            case JsonTokenType.StartArray:
                var items = new List<object?>();
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                    items.Add(Value(ref json));
                return items;
            case JsonTokenType.StartObject:
                json.Skip();
                return "{...}";
            default:
                return null;
        }
    }

    private void Add(string line, long number)
    {
        Numerics.Vectors.Take(ref bytes, Encoding.UTF8.GetByteCount(line));
        var json = new Utf8JsonReader(bytes.AsSpan(0, Encoding.UTF8.GetBytes(line, 0, line.Length, bytes, 0)), Lenient);
        if (!json.Read() || json.TokenType == JsonTokenType.StartArray)
            throw new JsonException();
        bool isRow = json.TokenType == JsonTokenType.StartObject;
        object? plain = isRow ? null : Value(ref json);
        names.Clear();
        cells.Clear();
        while (isRow && json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            names.Add(json.GetString()!);
            json.Read();
            cells.Add(Value(ref json));
        }
        if (json.Read())
            throw new JsonException();
        if (isRow)
            objects.AddRecord(names, cells, number);
        else
            builder.AddValue(plain, number);
    }
}
