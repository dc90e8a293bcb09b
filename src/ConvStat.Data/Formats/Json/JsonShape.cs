using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace ConvStat.Data.Formats.Json;

/// <summary>Where a value lies in its record. A string is without its quotes.</summary>
internal readonly record struct JsonPlace(JsonTokenType Type, bool IsEscaped, int Start, int Length);

/// <summary>
/// A record that the library has read, with its plain values cut out. A log repeats one shape line after line, and
/// checking a line against it takes a fraction of the time of parsing. Whatever does not fit goes to the library.
/// </summary>
internal sealed class JsonShape
{
    private readonly Gap[] gaps;
    private readonly Gap end;

    private JsonShape(Gap[] gaps, Gap end) => (this.gaps, this.end) = (gaps, end);

    /// <param name="record">A valid object.</param>
    /// <param name="columns">Where its columns lie, in characters.</param>
    /// <returns>Null for a record with comments.</returns>
    public static JsonShape? Of(ReadOnlySpan<char> record, ReadOnlySpan<JsonPlace> columns)
    {
        var (gaps, from, column) = (new List<Gap>(), 0, 0);
        for (int at = 0; at < record.Length; )
        {
            if (record[at] is '{' or '}' or '[' or ']' or ':' or ',' or <= ' ')
            {
                at++;
                continue;
            }
            int start = at;
            if (!TrySkipValue(record, ref at, out var value))
                return null;
            var rest = record[at..].TrimStart();
            if (rest is [':', ..])
                continue;
            while (column < columns.Length && columns[column].Start < value.Start)
                column++;
            gaps.Add(
                new(
                    record[from..start].ToArray(),
                    column < columns.Length && columns[column].Start == value.Start ? column : -1
                )
            );
            from = at;
        }
        return new([.. gaps], new(record[from..].ToArray(), -1));
    }

    /// <summary>Locates the columns that hold plain values, if the record has this shape. The others stay as they are.</summary>
    /// <param name="text">The record and whatever follows it, so that a vector can be read across its end.</param>
    [MethodImpl(Jit.Hot)]
    public bool Fits(ReadOnlySpan<char> text, int length, JsonPlace[] columns)
    {
        var record = text[..length];
        int at = 0;
        foreach (ref readonly var gap in gaps.AsSpan())
        {
            if (!gap.Begins(text[at..]) || (at += gap.Before.Length) >= length)
                return false;
            JsonPlace value;
            if (record[at] == '"' && PlainLength(text[(at + 1)..]) is >= 0 and int plain && at + plain + 1 < length)
                (value, at) = (new(JsonTokenType.String, false, at + 1, plain), at + plain + 2);
            else if (!TrySkipValue(record, ref at, out value))
                return false;
            if (gap.Column >= 0)
                columns[gap.Column] = value;
        }
        return at + end.Before.Length == length && end.Begins(text[at..]);
    }

    /// <summary>The length of a short string without escapes, found without a call. -1 for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PlainLength(ReadOnlySpan<char> text)
    {
#if NET
        if (text.Length < 32)
            return -1;
        ref ushort first = ref Unsafe.As<char, ushort>(ref MemoryMarshal.GetReference(text));
        for (nuint at = 0; at < 32; at += 8)
        {
            var part = Vector128.LoadUnsafe(ref first, at);
            uint stops = (
                Vector128.Equals(part, Vector128.Create((ushort)'"'))
                | Vector128.Equals(part, Vector128.Create((ushort)'\\'))
            ).ExtractMostSignificantBits();
            if (stops != 0)
                return (int)at + BitOperations.TrailingZeroCount(stops) is var stop && text[stop] == '"' ? stop : -1;
        }
#endif
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TrySkipValue(ReadOnlySpan<char> text, ref int at, out JsonPlace value)
    {
        int start = at,
            stop;
        if (text[start] == '"')
        {
            // A raw control character may stand in a string, as it may for ConvertFrom-Json.
            stop = start + 1 + text[(start + 1)..].IndexOfAny('"', '\\');
            bool isEscaped = text[stop] == '\\';
            stop = isEscaped ? EndOfEscapedString(text, stop) : stop;
            value = new(JsonTokenType.String, isEscaped, start + 1, stop - start - 1);
            at = stop + 1;
            return stop > start;
        }
        var type = text[start] switch
        {
            <= '9' => JsonTokenType.Number,
            'n' => JsonTokenType.Null,
            't' => JsonTokenType.True,
            _ => JsonTokenType.False,
        };
        stop =
            type == JsonTokenType.Number
                ? EndOfNumber(text, start)
                : EndOfWord(
                    text,
                    start,
                    type == JsonTokenType.Null ? "null"
                        : type == JsonTokenType.True ? "true"
                        : "false"
                );
        value = new(type, false, start, stop - start);
        at = stop;
        return stop > start;
    }

    // Each of these gives -1 for what is not valid.
    private static int EndOfWord(ReadOnlySpan<char> text, int at, string word) =>
        text[at..].StartsWith(word.AsSpan()) ? at + word.Length : -1;

    [MethodImpl(Jit.Hot)]
    private static int EndOfEscapedString(ReadOnlySpan<char> text, int at)
    {
        for (; at < text.Length && text[at] != '"'; at++)
        {
            if (text[at] != '\\')
                continue;
            if (
                ++at + (at < text.Length && text[at] == 'u' ? 4 : 0) >= text.Length
                || "\"\\/bfnrtu".AsSpan().IndexOf(text[at]) < 0
            )
                return -1;
            for (int digits = text[at] == 'u' ? 4 : 0; digits > 0; digits--)
            {
                if (!Uri.IsHexDigit(text[++at]))
                    return -1;
            }
        }
        return at < text.Length ? at : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfNumber(ReadOnlySpan<char> text, int at)
    {
        at += text[at] == '-' ? 1 : 0;
        at = Is(text, at, '0') ? at + 1 : EndOfDigits(text, at);
        if (Is(text, at, '.'))
            at = EndOfDigits(text, at + 1);
        if (Is(text, at, 'e') || Is(text, at, 'E'))
            at = EndOfDigits(text, at + (Is(text, at + 1, '-') || Is(text, at + 1, '+') ? 2 : 1));
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfDigits(ReadOnlySpan<char> text, int start)
    {
        int at = start;
        while ((uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9)
            at++;
        return at > start ? at : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Is(ReadOnlySpan<char> text, int at, char c) => (uint)at < (uint)text.Length && text[at] == c;

    /// <summary>The text before a value, and the value's column or -1.</summary>
    private readonly record struct Gap(char[] Before, int Column)
    {
        private readonly Vector<ushort> start = Padded(Before),
            mask = Padded(Array.ConvertAll(Before, _ => char.MaxValue));

        /// <summary>Most gaps are a short name, which one vector compares.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Begins(ReadOnlySpan<char> text) =>
            Before.Length <= Vector<ushort>.Count && text.Length >= Vector<ushort>.Count
                ? (
                    Unsafe.ReadUnaligned<Vector<ushort>>(
                        ref Unsafe.As<char, byte>(ref MemoryMarshal.GetReference(text))
                    ) & mask
                ) == start
                : text.StartsWith(Before);

        private static Vector<ushort> Padded(char[] text) =>
            new([.. text.Select(c => (ushort)c), .. new ushort[Vector<ushort>.Count]], 0);
    }
}
