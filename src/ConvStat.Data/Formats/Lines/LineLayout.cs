using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace ConvStat.Data.Formats.Lines;

/// <summary>
/// How the lines of a log begin, as a template of fields and the signs between them: <c>{name}</c> is a word,
/// <c>{#name}</c> a number or a dash, <c>{@name}</c> a time, and <c>{*name}</c> text that may hold spaces. It is matched
/// in one pass, at a fraction of a regular expression's cost.
/// </summary>
internal sealed class LineLayout
{
    private readonly string opening;
    private readonly Step[] steps;

    /// <param name="tail">The names of the fields that may follow. One that begins with a quote waits for a quoted field.</param>
    public LineLayout(string template, string tail = "")
    {
        string[] parts = Regex.Split(template, @"\{([#@*]?)([^}]+)\}");
        opening = parts[0];
        steps =
        [
            .. Enumerable
                .Range(0, parts.Length / 3)
                .Select(i => new Step(parts[3 * i + 1].FirstOrDefault(), parts[3 * i + 3])),
        ];
        Names = [.. Enumerable.Range(0, steps.Length).Select(i => parts[3 * i + 2])];
        Tail = tail.Split([' '], StringSplitOptions.RemoveEmptyEntries);
    }

    public string[] Names { get; }

    public string[] Tail { get; }

    /// <summary>A more exact layout for a line whose tail has this shape and ends in these signs.</summary>
    public (string Shape, string End, LineLayout Layout)? Variant { get; init; }

    /// <summary>Adds the template's fields to the row, if its line fits from some place on.</summary>
    /// <returns>Where the template ends, or -1.</returns>
    [MethodImpl(Jit.Hot)]
    public int Match(LineRow row, int at)
    {
        var line = row.Line;
        if (!Follows(line, at, opening))
            return -1;
        at += opening.Length;
        foreach (var (kind, after) in steps)
        {
            char sign = after.Length == 0 ? ' ' : after[0];
            int end = kind switch
            {
                '#' => EndOfNumber(line, at),
                '@' => EndOfTime(line, at, sign),
                '*' => sign == '"' ? LineRow.ClosingQuote(line, at) : EndOfText(line, at, after),
                _ => EndOfWord(line, at, sign),
            };
            if (end < 0 || !Follows(line, end, after))
                return -1;
            row.Add(at, end);
            at = end + after.Length;
        }
        return at == line.Length || steps.Length == 0 || line[at] is ' ' or '\t' ? at : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Follows(ReadOnlySpan<char> line, int at, string signs)
    {
        for (int i = 0; i < signs.Length; i++)
        {
            if ((uint)(at + i) >= (uint)line.Length || line[at + i] != signs[i])
                return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfNumber(ReadOnlySpan<char> line, int start)
    {
        int at = start;
        while ((uint)at < (uint)line.Length && line[at] is (>= '0' and <= '9') or '-' or '.' or '+')
            at++;
        return at > start ? at : -1;
    }

    /// <summary>A colon ends a word only where no other follows, as it does in an IPv6 address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfWord(ReadOnlySpan<char> line, int start, char sign)
    {
        int length = LineRow.Next(line, start, ' ', sign == ':' ? ' ' : sign) - start;
        length = sign == ':' ? line.Slice(start, length).LastIndexOf(':') : length;
        return length > 0 ? start + length : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfTime(ReadOnlySpan<char> line, int start, char sign) =>
        LineRow.Next(line, start, sign, sign) is var end
        && end - start is > 12 and < 48
        && line[start] is >= '0' and <= '9'
        && LineRow.Next(line, start, ':', sign) < end
            ? end
            : -1;

    /// <summary>A lone dash among several words is another field, so that a prefix is not taken for the first ones.</summary>
    [MethodImpl(Jit.Hot)]
    private static int EndOfText(ReadOnlySpan<char> line, int start, string after)
    {
        if (Follows(line, start + 1, after))
            return start + 1;
        int length = line[start..].IndexOf(after.AsSpan());
        return length > 0 && line.Slice(start - 1, length + 2).IndexOf(" - ".AsSpan()) < 0 ? start + length : -1;
    }

    /// <param name="After">The signs up to the next field.</param>
    private readonly record struct Step(char Kind, string After);
}
