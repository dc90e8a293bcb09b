using System.Runtime.CompilerServices;

namespace ConvStat.Data.Formats.Delimited;

/// <summary>Finds where the records of delimited text end, since a line break inside quotes ends none.</summary>
/// <param name="WholeLength">The length of the records that are complete.</param>
/// <param name="HasInnerBreaks">Whether a quoted value holds a line break.</param>
/// <param name="Padding">The runs of spaces around quoted values, which the CSV reader would take for faults.</param>
internal sealed record QuoteScan(int WholeLength, bool HasInnerBreaks, List<(int Start, int Length)> Padding)
{
    /// <summary>Where the first value opens that runs past its line and never closes as it should. -1 where there is none.</summary>
    public int Unclosed { get; private init; } = -1;

    public bool HasQuotes { get; private init; } = true;

    [MethodImpl(Jit.Hot)]
    public static QuoteScan Of(ReadOnlySpan<char> text, char delimiter)
    {
        var padding = new List<(int, int)>();
        int whole = 0,
            at = 0,
            unclosed = -1;
        bool hasInnerBreaks = false;
        while (text[at..].IndexOf('"') is >= 0 and int ahead)
        {
            int quote = at + ahead,
                start = quote;
            for (int i = quote - 1; i >= at && whole <= i; i--)
                whole = text[i] == '\n' ? i + 1 : whole;
            while (start > at && text[start - 1] == ' ' && delimiter != ' ')
                start--;
            at = quote + 1;

            // A quote in the middle of a value is only a character.
            if (start > 0 && text[start - 1] != delimiter && text[start - 1] is not ('\n' or '\uFEFF'))
                continue;
            bool breaks = false;
            while (at < text.Length && (text[at] != '"' || (at + 1 < text.Length && text[at + 1] == '"')))
            {
                breaks |= text[at] == '\n';
                at += text[at] == '"' ? 2 : 1;
            }

            // After a space, a quote that does not close on its line is more likely inches or a ditto.
            if (start < quote && (breaks || at >= text.Length))
            {
                at = quote + 1;
                continue;
            }
            hasInnerBreaks |= breaks;
            if (at++ >= text.Length)
                return new(whole, hasInnerBreaks, padding) { Unclosed = unclosed < 0 ? quote : unclosed };
            if (start < quote)
                padding.Add((start, quote - start));
            int after = at;
            while (after < text.Length && text[after] == ' ' && delimiter != ' ')
                after++;
            bool ends = after == text.Length || text[after] == delimiter || text[after] is '\r' or '\n';
            if (ends && after > at)
                padding.Add((at, after - at));
            unclosed = breaks && !ends && unclosed < 0 ? quote : unclosed;
        }
        return new(text[at..].LastIndexOf('\n') is >= 0 and int last ? at + last + 1 : whole, hasInnerBreaks, padding)
        {
            HasQuotes = at > 0,
            Unclosed = unclosed,
        };
    }

    /// <summary>The text without those spaces.</summary>
    public ReadOnlyMemory<char> Unpadded(ReadOnlyMemory<char> text)
    {
        if (Padding.Count == 0)
            return text;
        var kept = new char[text.Length];
        int length = 0,
            from = 0;
        foreach (var (start, skipped) in Padding.Where(run => run.Start < text.Length).Append((text.Length, 0)))
        {
            text.Span[from..start].CopyTo(kept.AsSpan(length));
            (length, from) = (length + start - from, start + skipped);
        }
        return kept.AsMemory(0, length);
    }
}
