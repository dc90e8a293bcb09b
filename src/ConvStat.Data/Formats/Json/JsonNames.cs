using System.Text;
using System.Text.Json;

namespace ConvStat.Data.Formats.Json;

/// <summary>The names that would work on some JSON, as far as its start shows.</summary>
internal sealed class JsonNames
{
    private const int Most = 500;

    private readonly List<(string Name, bool IsNumber)> found = [];
    private readonly HashSet<string> seen = new(Names.Comparer);

    /// <summary>The numbers first.</summary>
    public List<string> All => [.. found.OrderBy(each => !each.IsNumber).Select(each => each.Name)];

    /// <summary>A number inside an array of objects, if there is one.</summary>
    public string? NumberInRows { get; private set; }

    /// <param name="text">It may end anywhere.</param>
    public void Add(string text, string prefix = "")
    {
        var json = new Utf8JsonReader(Encoding.UTF8.GetBytes(text), isFinalBlock: false, new(JsonValues.Lenient));
        var open = new Stack<(string Path, bool IsArray, bool InRows)>();
        string path = prefix;
        (string List, string Name) pair = ("", "");
        try
        {
            while (json.Read() && found.Count < Most)
            {
                path = open.Count > 0 && open.Peek().IsArray ? open.Peek().Path : path;
                bool inRows = open.Count > 0 && open.Peek().InRows;
                if (json.TokenType == JsonTokenType.PropertyName)
                    path =
                        (open.Peek().Path.Length == 0 ? "" : open.Peek().Path + ".")
                        + JsonValues.Decode(json.ValueSpan, json.ValueIsEscaped);
                else if (json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
                    open.Push(
                        (
                            path,
                            json.TokenType == JsonTokenType.StartArray,
                            inRows
                                || (
                                    json.TokenType == JsonTokenType.StartObject
                                    && path.Length > 0
                                    && open.Count > 0
                                    && open.Peek().IsArray
                                )
                        )
                    );
                else if (json.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
                    open.Pop();
                else if (
                    json.TokenType == JsonTokenType.String
                    && json.ValueSpan is [(byte)'{', ..]
                    && prefix.Length == 0
                    && json.ValueSpan.Length < 10_000
                )
                    Add(JsonValues.Decode(json.ValueSpan, json.ValueIsEscaped), path);
                else if (WithPair(path, ref pair, ref json) is var name && seen.Add(name))
                    Note(
                        name,
                        json.TokenType == JsonTokenType.Number
                            || (
                                json.ValueSpan.Length > 0
                                && json.ValueSpan.ToArray().All(digit => digit is >= (byte)'0' and <= (byte)'9')
                            ),
                        inRows
                    );
            }
        }
        catch (JsonException)
        {
            // What came before still counts.
        }
    }

    /// <summary>The value of a pair goes by the pair's key, which has come before it.</summary>
    private static string WithPair(string path, ref (string List, string Name) pair, ref Utf8JsonReader json)
    {
        if (json.TokenType == JsonTokenType.String && path.EndsWith(".key", StringComparison.OrdinalIgnoreCase))
            pair = (path[..^"key".Length], JsonValues.Decode(json.ValueSpan, json.ValueIsEscaped));
        return pair.List.Length > 0 && path.StartsWith(pair.List + "value", StringComparison.OrdinalIgnoreCase)
            ? pair.List + pair.Name
            : path;
    }

    private void Note(string name, bool isNumber, bool inRows)
    {
        found.Add((name, isNumber));
        NumberInRows ??= isNumber && inRows ? name : null;
    }
}
