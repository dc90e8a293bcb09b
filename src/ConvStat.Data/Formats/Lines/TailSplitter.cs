using System.Runtime.CompilerServices;

namespace ConvStat.Data.Formats.Lines;

/// <summary>
/// Splits what follows a line's template at spaces. Quotes and brackets keep a value together, <c>key=value</c> has a name
/// of its own, and nginx's lists, <c>a, b</c> and <c>a : b</c>, are one field.
/// </summary>
internal sealed class TailSplitter
{
    /// <summary>Ends the entry of a field in <see cref="Shape"/> that is quoted, and of one that is not.</summary>
    public const char Quoted = '"',
        Bare = ' ';

    private char[] shape = new char[256];
    private int length;

    // A sign that has failed to close is not looked for again, which would take the square of the line's length.
    private bool quotesClose,
        bracketsClose;

    /// <summary>For each field its key, if it has one, and then a sign. Lines of one shape have the same columns.</summary>
    public ReadOnlySpan<char> Shape => shape.AsSpan(0, length);

    public int Keys { get; private set; }

    /// <summary>The length of the key that stands at some place, or 0. A bound, as in ping's <c>time&lt;1ms</c>, has one too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int KeyAt(ReadOnlySpan<char> line, int start)
    {
        int at = start;
        while (
            (uint)at < (uint)line.Length
            && (
                line[at] is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_' or '-' or '.' or (>= '@' and <= 'Z')
                || (line[at] > 127 && char.IsLetter(line[at]))
            )
        )
            at++;
        return at < line.Length && (line[at] == '=' || line[at..] is ['<', >= '0' and <= '9', ..]) ? at - start : 0;
    }

    /// <param name="unkeyed">How many fields have names of their own, and so no keys.</param>
    [MethodImpl(Jit.Hot)]
    public void Split(LineRow row, int at, int unkeyed)
    {
        var line = row.Line;
        (length, Keys, quotesClose, bracketsClose) = (0, 0, true, true);
        for (int field = 0; field <= TableHeader.MostColumns; field++)
        {
            while (at < line.Length && line[at] is ' ' or '\t')
                at++;
            if (at >= line.Length)
                return;
            // The last line's shape is still in the buffer, and most lines repeat it.
            int key = 0;
            var last = shape.AsSpan(length);
            while (
                key < last.Length
                && (uint)(at + key) < (uint)line.Length
                && last[key] == line[at + key]
                && last[key] > Quoted
            )
                key++;
            if (field < unkeyed || key == last.Length || at + key == line.Length || line[at + key] != '=')
                key = field < unkeyed ? 0 : KeepKey(line, at);
            length += key;
            if (length + 1 >= shape.Length)
                Array.Resize(ref shape, 2 * shape.Length);
            (at, Keys) = key > 0 ? (at + key + (line[at + key] == '=' ? 1 : 0), Keys + 1) : (at, Keys);
            shape[length++] = key == 0 && line[at] == '"' ? Quoted : Bare;
            at = AddValue(row, line, at);
        }
    }

    [MethodImpl(Jit.Hot)]
    private int KeepKey(ReadOnlySpan<char> line, int at)
    {
        int key = KeyAt(line, at);
        if (shape.Length <= length + key)
            Array.Resize(ref shape, 2 * (length + key + 1));
        line.Slice(at, key).CopyTo(shape.AsSpan(length));
        return key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfWord(ReadOnlySpan<char> line, int at) => LineRow.Next(line, at, ' ', '\t');

    /// <summary>Of a list of whole numbers, such as statuses, the last is the one that the request ended with.</summary>
    [MethodImpl(Jit.Hot)]
    private static int StartOfLastWhole(ReadOnlySpan<char> line, int start, int end)
    {
        for (int at = start; at < end; at++)
        {
            if (
                line[at] is not ((>= '0' and <= '9') or ',' or ' ' or ':' or '-')
                || (line[at] is ',' or ':' && (at + 1 == end || line[at + 1] != ' '))
                || (line[at] == ' ' && line[at - 1] is not (',' or ':') && line[(at + 1)..end] is not [':', ..])
            )
                return start;
        }
        return start + line[start..end].LastIndexOf(' ') + 1;
    }

    /// <returns>The place after the value.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddValue(LineRow row, ReadOnlySpan<char> line, int at)
    {
        if (at < line.Length && line[at] is '"' or '[' or '{' && Closing(line, at) is > 0 and int close)
        {
            row.Add(close - at > 4 && line[at + 1] <= '9' ? StartOfLastWhole(line, at + 1, close) : at + 1, close);
            return close + (line[(close + 1)..] is [',', ..] ? 2 : 1);
        }
        int end = EndOfWord(line, at);
        if (end > at && end + 2 < line.Length && (line[end - 1] == ',' || line[end + 1] == ':'))
            return AddList(row, line, at, end);
        row.Add(at, end);
        return end;
    }

    private static int AddList(LineRow row, ReadOnlySpan<char> line, int start, int end)
    {
        while (
            end + 1 < line.Length
            && (
                line[end - 1] == ',' ? end + 1
                : line[end..] is [' ', ':', ' ', _, ..] ? end + 3
                : -1
            )
                is > 0
                    and int next
            && KeyAt(line, next) == 0
            && line[next] is not ('"' or ' ')
        )
            end = EndOfWord(line, next);
        int last = line[end - 1] == ',' ? end - 1 : end;
        row.Add(StartOfLastWhole(line, start, last), last);
        return end;
    }

    [MethodImpl(Jit.Hot)]
    private int Closing(ReadOnlySpan<char> line, int open)
    {
        if (line[open] == '"')
            return quotesClose && LineRow.ClosingQuote(line, open + 1) is var quote && (quotesClose = quote > 0)
                ? quote
                : -1;
        int length = bracketsClose ? line[open..].IndexOf(line[open] == '[' ? ']' : '}') : -1;
        bracketsClose = length > 0;
        return length > 0 && (open + length + 1 == line.Length || line[open + length + 1] is ' ' or '\t')
            ? open + length
            : -1;
    }
}
