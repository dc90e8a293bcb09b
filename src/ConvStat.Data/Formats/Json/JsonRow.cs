using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ConvStat.Data.Rows;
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
    private const int LongestShape = 1 << 14;

    /// <summary>Leads the name of a nested column, until it is known that no column has exactly that name.</summary>
    private const char NestedMark = '\u001E';

    private readonly bool looksInside;
    private readonly LabelCache<Layout> layouts;
    private readonly LabelCache<(bool LooksInside, bool IsMentioned)> paths;
    private JsonPlace[] values = new JsonPlace[16];
    private byte[] bytes = [];
    private char[] names = new char[256];
    private char[] lastNames = [];
    private Layout? lastLayout;
    private char[] text = [];
    private int textStart,
        textLength,
        width,
        namesLength;

    // Whether the values' places count characters, as they do in ASCII. Otherwise they count bytes.
    private bool placesAreChars;

    // The shape of an earlier record, with its columns. Once a record needs parsing after all, shapes save nothing.
    private (JsonShape Shape, Layout Layout, JsonPlace[] Values)? known;
    private JsonPlace[] parsedValues;
    private bool usesShapes = true;
    private int parsed;

    // A shape would take any plain value where a name looks inside, and so miss one that holds JSON as text.
    private bool passesPlainValue;

    public JsonRow(RowOptions options)
    {
        parsedValues = values;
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

    /// <summary>Whether a name of the last record passes through an array or into text, which takes a <see cref="NestedText"/>.</summary>
    public bool GoesDeeper { get; private set; }

    /// <summary>Reads one value, and throws a <see cref="JsonException"/> if it is anything else.</summary>
    /// <returns>The row's layout, or null for a plain value, which is then its one field.</returns>
    [MethodImpl(Jit.Hot)]
    public Layout? Read(char[] buffer, int start, int length)
    {
        if (text != buffer)
            text = buffer;
        (textStart, textLength, GoesDeeper) = (start, length, false);
        if (known is var (shape, layout, places) && shape.Fits(buffer.AsSpan(start), length, places))
        {
            if (values != places)
                (values, width, placesAreChars) = (places, places.Length, true);
            return layout;
        }
        layout = Parse();

        // Where shapes keep changing, few are worth learning.
        if (
            layout is not null
            && !passesPlainValue
            && usesShapes
            && parsed++ % 32 == 1
            && placesAreChars
            && length < LongestShape
        )
            known = JsonShape.Of(buffer.AsSpan(start, length), values.AsSpan(0, width)) is { } learned
                ? (learned, layout, values.AsSpan(0, width).ToArray())
                : null;
        return layout;
    }

    [MethodImpl(Jit.Hot)]
    private Layout? Parse()
    {
        if (bytes.Length < 3 * textLength)
            Vectors.Take(
                ref bytes,
                textLength > 4096 ? Encoding.UTF8.GetByteCount(text, textStart, textLength) : 3 * 4096
            );
        int count = Encoding.UTF8.GetBytes(text, textStart, textLength, bytes, 0);
        (values, placesAreChars, width, namesLength, passesPlainValue) = (
            parsedValues,
            count == textLength,
            0,
            0,
            false
        );
        var json = new Utf8JsonReader(bytes.AsSpan(0, count), JsonValues.Lenient);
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

    [MethodImpl(Jit.Hot)]
    public override bool TryGetText(int column, out ReadOnlySpan<char> field)
    {
        var (type, isEscaped, start, length) =
            (uint)column < (uint)width ? values[column] : new(JsonTokenType.Null, false, 0, 0);
        field = type == JsonTokenType.String ? Chars(start, length, isEscaped) : default;
        return type is JsonTokenType.String or JsonTokenType.Null;
    }

    [MethodImpl(Jit.Hot)]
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
        if (values[column].Type is JsonTokenType.True or JsonTokenType.False)
            return values[column].Type == JsonTokenType.True;
        if (values != parsedValues && values[column].Type == JsonTokenType.Number)
            return JsonValues.Read(
                Encoding.ASCII.GetBytes(text, textStart + values[column].Start, values[column].Length)
            );
        if (values != parsedValues)
        {
            (known, usesShapes) = (null, false);
            ParseAsRepaired();
        }
        return JsonValues.Read(bytes.AsSpan(values[column].Start, values[column].Length).ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Chars(int start, int length, bool isEscaped) =>
        !placesAreChars ? JsonValues.Decode(bytes.AsSpan(start, length), isEscaped).AsSpan()
        : isEscaped ? Regex.Unescape(new(text, textStart + start, length)).AsSpan()
        : text.AsSpan(textStart + start, length);

    /// <summary>A shape lets a string hold a raw control character, which the library does not.</summary>
    private void ParseAsRepaired()
    {
        text = JsonText.Repaired(text.AsSpan(textStart, textLength)).ToCharArray();
        (textStart, textLength) = (0, text.Length);
        Parse();
    }

    /// <param name="prefix">The path of the object and a dot, or null at the top.</param>
    [MethodImpl(Jit.Hot)]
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
            var (descends, isMentioned) = looksInside ? paths.Get(path) : default;
            passesPlainValue |= descends && json.TokenType != JsonTokenType.StartObject;
            GoesDeeper |= descends && json.TokenType is JsonTokenType.StartArray or JsonTokenType.String;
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
            values[column] = new(JsonTokenType.StartObject, false, start, (int)json.BytesConsumed - start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Locate(ref Utf8JsonReader json)
    {
        var (type, start) = (json.TokenType, (int)json.TokenStartIndex);
        if (type is JsonTokenType.StartObject or JsonTokenType.StartArray)
            json.Skip();
        NextValue() =
            type == JsonTokenType.String
                ? new(type, json.ValueIsEscaped, start + 1, json.ValueSpan.Length)
                : new(type, false, start, (int)json.BytesConsumed - start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref JsonPlace NextValue()
    {
        if (width == values.Length)
        {
            Array.Resize(
                ref parsedValues,
                width < TableHeader.MostColumns
                    ? 2 * width
                    : throw new ConvStatException(
                        ErrorId.TooManyVariables,
                        $"A record has more than {TextFormat.Count(TableHeader.MostColumns)} properties. Put each observation in a record of its own."
                    )
            );
            values = parsedValues;
        }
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
