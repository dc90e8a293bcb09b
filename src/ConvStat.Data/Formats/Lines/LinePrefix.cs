using System.Runtime.CompilerServices;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Lines;

/// <summary>What syslog, a container runtime or a virtual host puts before a log's line: a few words, and often a date.</summary>
internal static class LinePrefix
{
    public const string TimeColumn = "prefix_time";

    public const int MostWords = 16;

    /// <summary>The start of the word after the one at some place, or the line's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextWord(ReadOnlySpan<char> line, int at)
    {
        at = LineRow.Next(line, at, ' ', '\t');
        // RFC 5424 puts a byte-order mark before the message.
        while (at < line.Length && line[at] is ' ' or '\t' or '\uFEFF')
            at++;
        return at;
    }

    /// <summary>The places of a date that begins with its year, and its time of day. They are equal where there is none.</summary>
    [MethodImpl(Jit.Hot)]
    public static (int Start, int End) FindTime(ReadOnlySpan<char> prefix)
    {
        for (int at = 0; at + 16 <= prefix.Length; at++)
        {
            if (
                prefix[at + 4] is not ('-' or '/')
                || prefix[at + 7] != prefix[at + 4]
                || prefix[at + 13] != ':'
                || !NumberText.IsSmallWhole(prefix.Slice(at, 4), out _)
            )
                continue;
            int end = prefix[(at + 11)..].IndexOfAny(' ', ']', '\t') is >= 0 and int ahead
                ? at + 11 + ahead
                : prefix.Length;
            end += LengthOfZone(prefix[end..]);
            return (at, prefix[end - 1] is ':' or ',' ? end - 1 : end);
        }
        return default;
    }

    /// <summary>The length of an offset or a zone's name that stands apart from its time, with the space before it.</summary>
    private static int LengthOfZone(ReadOnlySpan<char> rest)
    {
        if (rest is not [' ', '+' or '-' or (>= 'A' and <= 'Z'), _, ..])
            return 0;
        var word = rest[1..];
        word = (word.IndexOfAny(' ', ']', '\t') is >= 0 and int end ? word[..end] : word).TrimEnd(":,".AsSpan());
        bool isZone = word is ['+' or '-', >= '0' and <= '1', >= '0' and <= '9', ..]
            ? word.Length is 3 or 5 || word is [_, _, _, ':', _, _]
            : word is [_, _, .., 'T' or 'C' or 'K'] && DateWords.IsZoneName(word.ToString());
        return isZone ? word.Length + 1 : 0;
    }
}
