using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ConvStat.Data.Formats.Json;

/// <summary>Looks at JSON without parsing it: where a value ends, and what other programs write that is not quite JSON.</summary>
internal static class JsonText
{
    /// <summary>As deep as ConvertFrom-Json goes.</summary>
    public const int MostDepth = 1024;

    private static readonly (string Word, string Meaning)[] Words = [("NaN", "null"), ("Infinity", "1e999")];

    /// <returns>The length of the value that begins the text, or -1 if it does not end there.</returns>
    [MethodImpl(Jit.Hot)]
    public static int LengthOfValue(ReadOnlySpan<char> text, long line)
    {
        int depth = 0;
        for (int at = 0; at < text.Length; at++)
        {
            char c = text[at];
            if (c == '"')
            {
                for (at++; at < text.Length && text[at] != '"'; )
                    at += text[at] == '\\' ? 2 : 1;
                if (depth == 0)
                    return at < text.Length ? at + 1 : -1;
            }
            else if (c is '{' or '[')
            {
                if (++depth > MostDepth)
                    throw new ConvStatException(
                        ErrorId.NestingTooDeep,
                        $"The record in {InputFile.Line(line)} is nested more than {TextFormat.Count(MostDepth)} deep, which is the limit. Check that its brackets close, or flatten it."
                    );
            }
            else if (depth == 0 && at > 0 && (c is ',' or ']' or '}' || char.IsWhiteSpace(c)))
            {
                return at;
            }
            else if (c is '}' or ']' && --depth <= 0)
            {
                return at + 1;
            }
        }
        return -1;
    }

    /// <summary>Rewrites Python's NaN and Infinity, and raw control characters in strings, all of which ConvertFrom-Json reads.</summary>
    public static string Repaired(ReadOnlySpan<char> text)
    {
        var repaired = new StringBuilder(text.Length + 16);
        bool inString = false;
        for (int at = 0; at < text.Length; at++)
        {
            char c = text[at];
            if (inString && c == '\\' && at + 1 < text.Length)
                repaired.Append(c).Append(text[++at]);
            else if (inString && c < ' ')
                repaired.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else if (
                !inString
                && c is 'N' or 'I'
                && Array.Find(Words, word => word.Word[0] == c) is var (word, meaning)
                && text[at..].StartsWith(word.AsSpan())
            )
            {
                repaired.Append(meaning);
                at += word.Length - 1;
            }
            else
            {
                repaired.Append(c);
                inString ^= c == '"';
            }
        }
        return repaired.ToString();
    }

    public static bool IsComment(ReadOnlySpan<char> line) => line is ['/', '/', ..] or ['`', '`', '`', ..];

    /// <summary>Where the object begins that ends a line, at its start or behind a prefix. -1 where there is none.</summary>
    public static int StartOfRecord(ReadOnlySpan<char> line) =>
        line is [.., '}']
        && line.IndexOf('{') is >= 0 and int start
        && (start == 0 || line[start - 1] is ' ' or '\t' or ':' or '\uFEFF')
        && line[(start + 1)..].TrimStart() is ['"', ..]
        && line[..start].TrimEnd() is not [.., '"', ':']
            ? start
            : -1;
}
