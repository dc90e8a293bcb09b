using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Json;

/// <summary>JSON's values as .NET objects. Numbers take the values that ConvertFrom-Json gives them, so both ways of reading a file agree.</summary>
internal static class JsonValues
{
    public static JsonReaderOptions Lenient { get; } =
        new()
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = JsonText.MostDepth,
        };

    /// <summary>JSON's escapes are among those of a regular expression, whose reader does not mind a lone surrogate.</summary>
    public static string Decode(ReadOnlySpan<byte> utf8, bool isEscaped) =>
        Encoding.UTF8.GetString(utf8.ToArray()) is var raw && isEscaped ? Regex.Unescape(raw) : raw;

    public static object? Read(byte[] utf8)
    {
        var cursor = new JsonCursor(utf8, utf8.Length);
        cursor.Read();
        return Read(ref cursor);
    }

    /// <summary>Reads to the end of the value that has just begun. Of an object, only the names are kept.</summary>
    public static object? Read(ref JsonCursor cursor)
    {
        switch (cursor.Json.TokenType)
        {
            case JsonTokenType.String:
                return Decode(cursor.Json.ValueSpan, cursor.Json.ValueIsEscaped);
            case JsonTokenType.Number:
                return cursor.Json.TryGetInt64(out long whole) ? whole
                    : cursor.Json.ValueSpan.IndexOfAny(".eE"u8) < 0 && cursor.Json.TryGetDecimal(out decimal exact)
                        ? exact
                    : cursor.Json.TryGetDouble(out double number) ? number
                    : (object)double.PositiveInfinity;
            case JsonTokenType.True or JsonTokenType.False:
                return cursor.Json.GetBoolean();
            case JsonTokenType.StartArray:
                // One object shows that these are no observations, however many follow.
                var items = new List<object?>();
                while (cursor.Read() && cursor.Json.TokenType != JsonTokenType.EndArray)
                {
                    if (items is [.., NestedValue])
                        cursor.Skip();
                    else
                        items.Add(Read(ref cursor));
                }
                return items;
            case JsonTokenType.StartObject:
                var inside = new List<string>();
                for (; cursor.Read() && cursor.Json.TokenType == JsonTokenType.PropertyName; cursor.Skip())
                {
                    inside.Add(Decode(cursor.Json.ValueSpan, cursor.Json.ValueIsEscaped));
                    cursor.Read();
                }
                return new NestedValue(() => inside);
            default:
                return null;
        }
    }
}
