using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ConvStat.Data.Tallying;
using ConvStat.Data.Values;
using ConvStat.Numerics;

namespace ConvStat.Data.Formats.Json;

/// <summary>
/// One JSON object as a row. A property is only located, and is decoded if it is used. A nested one that the user named
/// is a column of its own, such as <c>request.host</c>.
/// </summary>
internal sealed class JsonRow : Row
{
    private const char Joiner = '\u001F';

    /// <summary>Leads the name of a nested column, until it is known that no column has exactly that name.</summary>
    private const char NestedMark = '\u001E';

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = JsonText.MostDepth,
    };

    private readonly bool looksInside;
    private readonly LabelCache<Layout> layouts;
    private readonly LabelCache<(bool LooksInside, bool IsMentioned)> paths;
    private (JsonTokenType Type, bool IsEscaped, int Start, int Length)[] values = new (JsonTokenType, bool, int, int)[
        16
    ];
    private byte[] bytes = [];
    private char[] names = new char[256];
    private char[] lastNames = [];
    private Layout? lastLayout;
    private char[] text = [];
    private int textStart,
        width,
        namesLength;

    // In ASCII a byte's place is its character's, so no value needs decoding.
    private bool isAscii;

    public JsonRow(RowOptions options)
    {
        looksInside = options.Mentioned.Any(name => name.Contains('.'));
        paths = new(path => (options.LooksInside(path), options.Mentioned.Any(name => options.Means(name, path))));
        layouts = new(joined =>
        {
            string[] all = joined.Split(Joiner);
            return new(
                all.Take(all.Length - 1)
                    .Select(name =>
                        name is [NestedMark, .. var path] ? (Names.IndexOf(all, path) < 0 ? path : "") : name
                    ),
                options
            );
        });
    }

    public override int Width => width;

    /// <summary>Reads one value, and throws a <see cref="JsonException"/> if it is anything else.</summary>
    /// <returns>The row's layout, or null for a plain value, which is then its one field.</returns>
    [MethodImpl(Vectors.Hot)]
    public Layout? Read(char[] buffer, int start, int length)
    {
        if (bytes.Length < 3 * length)
            Vectors.Take(ref bytes, length > 4096 ? Encoding.UTF8.GetByteCount(buffer, start, length) : 3 * 4096);
        int count = Encoding.UTF8.GetBytes(buffer, start, length, bytes, 0);
        (text, textStart, isAscii, width, namesLength) = (buffer, start, count == length, 0, 0);
        var json = new Utf8JsonReader(bytes.AsSpan(0, count), Lenient);
        if (!json.Read() || json.TokenType == JsonTokenType.StartArray)
            throw new JsonException();
        bool isObject = json.TokenType == JsonTokenType.StartObject;
        if (isObject)
            ReadProperties(ref json, null);
        else
            Locate(ref json);
        if (json.BytesConsumed < count && json.Read())
            throw new JsonException();
        if (!isObject)
            return null;
        if (lastLayout is null || !names.AsSpan(0, namesLength).SequenceEqual(lastNames))
            (lastLayout, lastNames) = (
                layouts.Get(names.AsSpan(0, namesLength)),
                names.AsSpan(0, namesLength).ToArray()
            );
        return lastLayout;
    }

    [MethodImpl(Vectors.Hot)]
    public override bool TryGetText(int column, out ReadOnlySpan<char> field)
    {
        var (type, isEscaped, start, length) =
            (uint)column < (uint)width ? values[column] : (JsonTokenType.Null, false, 0, 0);
        field = type == JsonTokenType.String ? Chars(start, length, isEscaped) : default;
        return type is JsonTokenType.String or JsonTokenType.Null;
    }

    [MethodImpl(Vectors.Hot)]
    public override bool TryGetDigits(int column, out ReadOnlySpan<char> digits)
    {
        digits =
            values[column].Type == JsonTokenType.Number
                ? Chars(values[column].Start, values[column].Length, false)
                : default;
        return !digits.IsEmpty;
    }

    public override object? GetValue(int column)
    {
        if (TryGetText(column, out var field))
            return (uint)column < (uint)width && values[column].Type == JsonTokenType.String ? field.ToString() : null;
        var json = new Utf8JsonReader(bytes.AsSpan(values[column].Start, values[column].Length), Lenient);
        json.Read();
        return Value(ref json);
    }

    /// <summary>JSON's escapes are among those of a regular expression, whose reader does not mind a lone surrogate.</summary>
    private static string Decode(ReadOnlySpan<byte> utf8, bool isEscaped) =>
        Encoding.UTF8.GetString(utf8.ToArray()) is var raw && isEscaped ? Regex.Unescape(raw) : raw;

    /// <summary>Numbers take the values that ConvertFrom-Json gives them, so both ways of reading a file agree.</summary>
    private static object? Value(ref Utf8JsonReader json)
    {
        switch (json.TokenType)
        {
            case JsonTokenType.String:
                return Decode(json.ValueSpan, json.ValueIsEscaped);
            case JsonTokenType.Number:
                return json.TryGetInt64(out long whole) ? whole
                    : json.ValueSpan.IndexOfAny(".eE"u8) < 0 && json.TryGetDecimal(out decimal exact) ? exact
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
                var inside = new List<string>();
                for (; json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
                    inside.Add(Decode(json.ValueSpan, json.ValueIsEscaped));
                return new NestedValue(() => inside);
            default:
                return null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Chars(int start, int length, bool isEscaped) =>
        isAscii && !isEscaped
            ? text.AsSpan(textStart + start, length)
            : Decode(bytes.AsSpan(start, length), isEscaped).AsSpan();

    /// <param name="prefix">The path of the object and a dot, or null at the top.</param>
    [MethodImpl(Vectors.Hot)]
    private void ReadProperties(ref Utf8JsonReader json, string? prefix)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            int start = namesLength;
            if (prefix is not null)
            {
                Append([NestedMark]);
                Append(prefix.AsSpan());
            }
            // Only an escape can put one of the marks into a name.
            var name = Chars((int)json.TokenStartIndex + 1, json.ValueSpan.Length, json.ValueIsEscaped);
            Append(json.ValueIsEscaped ? name.ToString().Replace(Joiner, ' ').Replace(NestedMark, ' ').AsSpan() : name);
            json.Read();
            var path = names.AsSpan(start, namesLength - start)[(prefix is null ? 0 : 1)..];
            var (descends, isMentioned) =
                prefix is not null || (looksInside && json.TokenType == JsonTokenType.StartObject)
                    ? paths.Get(path)
                    : default;
            string? inside = descends && json.TokenType == JsonTokenType.StartObject ? path.ToString() + "." : null;
            if (prefix is null || isMentioned)
                Append([Joiner]);
            else
                namesLength = start;

            if (inside is not null)
                Descend(ref json, inside, keeps: namesLength > start);
            else if (namesLength > start)
                Locate(ref json);
            else
                json.Skip();
        }
    }

    private void Descend(ref Utf8JsonReader json, string prefix, bool keeps)
    {
        int column = width,
            start = (int)json.TokenStartIndex;
        if (keeps)
            NextValue() = default;
        ReadProperties(ref json, prefix);
        if (keeps)
            values[column] = (JsonTokenType.StartObject, false, start, (int)json.BytesConsumed - start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Locate(ref Utf8JsonReader json)
    {
        var (type, start) = (json.TokenType, (int)json.TokenStartIndex);
        if (type is JsonTokenType.StartObject or JsonTokenType.StartArray)
            json.Skip();
        NextValue() =
            type == JsonTokenType.String
                ? (type, json.ValueIsEscaped, start + 1, json.ValueSpan.Length)
                : (type, false, start, (int)json.BytesConsumed - start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (JsonTokenType Type, bool IsEscaped, int Start, int Length) NextValue()
    {
        if (width == values.Length)
            Array.Resize(
                ref values,
                width < TableHeader.MostColumns
                    ? 2 * width
                    : throw new ConvStatException(
                        ErrorId.TooManyVariables,
                        $"A record has more than {TextFormat.Count(TableHeader.MostColumns)} properties. Put each observation in a record of its own."
                    )
            );
        return ref values[width++];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(ReadOnlySpan<char> part)
    {
        if (names.Length < namesLength + part.Length)
            Array.Resize(ref names, 2 * (namesLength + part.Length));

        part.CopyTo(names.AsSpan(namesLength));
        namesLength += part.Length;
    }
}
