using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using ConvStat.Data.Formats.Lines;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Numerics;

namespace ConvStat.Data.Formats.Json;

/// <summary>Follows the user's names through JSON, into its arrays and into text that is JSON or a line of a known log.</summary>
internal sealed class JsonWalker(RowAssembler rows)
{
    private static readonly LogKind[] Kinds = [.. KnownLayouts.WithHeads, KnownLayouts.Logfmt];

    private readonly LineRow line = new();
    private LineMatcher[]? matchers;
    private char[] key = new char[64];

    /// <summary>Reads the value that has just begun as a record, or as an array of them.</summary>
    public void Record(ref JsonCursor cursor)
    {
        if (cursor.Json.TokenType != JsonTokenType.StartArray)
        {
            Item(ref cursor, rows.Root);
            return;
        }
        while (cursor.Read() && cursor.Json.TokenType != JsonTokenType.EndArray)
            Record(ref cursor);
    }

    /// <summary>Looks inside the text of a field. What is neither JSON nor a log's line has nothing inside.</summary>
    public void Text(NamePath path, string text)
    {
        text = text.Trim();
        if (text is ['{', .., '}'] or ['[', .., ']'] && Encoding.UTF8.GetBytes(text) is var bytes && IsWhole(bytes))
        {
            var cursor = new JsonCursor(bytes, bytes.Length);
            cursor.Read();
            Inside(ref cursor, path);
            return;
        }
        line.Load(text.ToCharArray(), 0, text.Length);
        matchers ??= Array.ConvertAll(Kinds, kind => new LineMatcher(kind, 0, hasTime: false));
        for (int i = 0; i < Kinds.Length; i++)
        {
            if (matchers[i].Match(line)?.Names is not { } names)
                continue;
            TableHeader.CheckWidth(names.Length, $"the text of '{path.Text}'");
            for (int column = 0; column < names.Length; column++)
            {
                if (path.Child(names[column].AsSpan()) is { IsNamed: true } child)
                    rows.Set(child, Value(line.Label(column).ToString(), Kinds[i]));
            }
            return;
        }
    }

    /// <summary>A log's own mark of a missing value holds for its fields alone, and -ZeroValue wins over it.</summary>
    private string Value(string field, LogKind kind)
    {
        foreach (object? mark in kind.Missing)
        {
            if (field == ObjectValues.Label(mark))
                return rows.Options.Zero.Numbers.Contains(FieldReader.ReadAsNamed(mark).Value) ? field : "-";
        }
        return field;
    }

    private static bool IsWhole(byte[] bytes)
    {
        try
        {
            for (var json = new Utf8JsonReader(bytes, JsonValues.Lenient); json.Read(); ) { }
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private void Item(ref JsonCursor cursor, NamePath path)
    {
        rows.Begin(path);
        Inside(ref cursor, path);
        rows.End();
    }

    [MethodImpl(Jit.Hot)]
    private void Inside(ref JsonCursor cursor, NamePath path)
    {
        switch (cursor.Json.TokenType)
        {
            case JsonTokenType.StartObject:
                while (cursor.Read() && cursor.Json.TokenType == JsonTokenType.PropertyName)
                    Property(ref cursor, path.Child(Key(cursor.Json.ValueSpan, cursor.Json.ValueIsEscaped)));
                break;
            case JsonTokenType.StartArray:
                rows.NoteArray(path);
                while (cursor.Read() && cursor.Json.TokenType != JsonTokenType.EndArray)
                    Item(ref cursor, path);
                break;
            case JsonTokenType.String:
                Text(path, (string)JsonValues.Read(ref cursor)!);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Property(ref JsonCursor cursor, NamePath path)
    {
        cursor.Read();
        if (
            path.IsNamed
            && !(path.LooksInside && cursor.Json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        )
            rows.Set(path, JsonValues.Read(ref cursor));
        if (path.LooksInside)
            Inside(ref cursor, path);
        else if (!path.IsNamed)
            cursor.Skip();
    }

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<char> Key(ReadOnlySpan<byte> utf8, bool isEscaped)
    {
        var text = Vectors.Take(ref key, utf8.Length);
        for (int i = 0; i < utf8.Length; i++)
            isEscaped |= (text[i] = (char)utf8[i]) > 127;
        return isEscaped ? JsonValues.Decode(utf8, utf8.IndexOf((byte)'\\') >= 0).AsSpan() : text;
    }
}
