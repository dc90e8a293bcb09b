using System.Runtime.CompilerServices;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Spaced;

/// <summary>The current line of a text whose fields are set off by spaces, or by a sign that no value holds.</summary>
internal sealed class SplitRow(ReadOnlyMemory<char> text, long firstLine) : Row
{
    private (int Start, int Length)[] fields = new (int, int)[16];
    private int width,
        start,
        end,
        next;

    public override int Width => width;

    public long Number { get; private set; } = firstLine - 1;

    /// <summary>Without its line break, or a byte-order mark where files were joined.</summary>
    public ReadOnlySpan<char> Line => text.Span[start..end];

    public bool IsLast => next >= text.Length;

    /// <summary>The first lines of a text, each split at runs of spaces.</summary>
    public static List<Row> Preview(string text)
    {
        var rows = new List<Row>();
        for (
            var row = new SplitRow(text.AsMemory(), 1);
            rows.Count < HeaderFinder.Rows && row.NextLine();
            rows.Add(row.Copy())
        )
            row.SplitAtSpaces();
        return rows;
    }

    [MethodImpl(Jit.Hot)]
    public bool NextLine()
    {
        var all = text.Span;
        if (next >= all.Length)
            return false;
        start = all[next] == '\uFEFF' ? next + 1 : next;
        end = all[start..].IndexOf('\n') is >= 0 and int length ? start + length : all.Length;
        (next, width) = (end + 1, 0);
        end -= end > start && all[end - 1] == '\r' ? 1 : 0;
        Number++;
        return true;
    }

    /// <param name="quotes">Whether quotes keep a value with the separator together.</param>
    [MethodImpl(Jit.Hot)]
    public void SplitAt(char separator, bool quotes)
    {
        var all = text.Span;
        width = 0;
        for (int at = start; at <= end; )
        {
            int length = all[at..end].IndexOf(separator) is >= 0 and int found ? found : end - at;
            if (
                quotes
                && length > 0
                && all[at] == '"'
                && Closing(all[..end], at, separator, separator) is > 0 and int close
            )
            {
                AddField(at + 1, close - at - 1);
                at = close + 2;
                continue;
            }
            AddField(at, length);
            at += length + 1;
        }
    }

    /// <summary>Quotes keep a value with spaces together.</summary>
    [MethodImpl(Jit.Hot)]
    public void SplitAtSpaces()
    {
        var all = text.Span[..end];
        width = 0;
        for (int at = start; ; )
        {
            while (at < end && all[at] is ' ' or '\t' or '\0')
                at++;
            if (at >= end)
                return;
            int first = at;
            if (all[at] == '"' && Closing(all, at, ' ', '\t') is > 0 and int close)
            {
                AddField(first + 1, close - first - 1);
                at = close + 1;
                continue;
            }
            while (at < end && all[at] is not (' ' or '\t'))
                at++;
            AddField(first, at - first);
        }
    }

    /// <summary>Cuts the line in each gap, at the last space up to the usual place.</summary>
    /// <returns>False for a line that runs through a gap, as a note does.</returns>
    [MethodImpl(Jit.Hot)]
    public bool TrySplitIn((int Start, int Cut)[] gaps)
    {
        var line = Line;
        width = 0;
        for (int i = 0, from = 0; i <= gaps.Length; i++)
        {
            int to = i == gaps.Length ? line.Length : Math.Min(gaps[i].Cut, line.Length);
            while (to < line.Length && line[to] != ' ')
            {
                if (--to < gaps[i].Start)
                    return false;
            }

            var field = line[from..to].TrimStart();
            AddField(start + to - field.Length, field.TrimEnd().Length);
            from = to;
        }

        return true;
    }

    /// <summary>Takes the quotes off each field that has one at both ends.</summary>
    public void DropQuotes()
    {
        for (int column = Line.IndexOf('"') < 0 ? width : 0; column < width; column++)
            fields[column] = Label(column) is ['"', .., '"']
                ? (fields[column].Start + 1, fields[column].Length - 2)
                : fields[column];
    }

    [MethodImpl(Jit.Hot)]
    public override bool TryGetText(int column, out ReadOnlySpan<char> field)
    {
        field = (uint)column < (uint)width ? text.Span.Slice(fields[column].Start, fields[column].Length) : default;
        return true;
    }

    public override object? GetValue(int column) => (uint)column < (uint)width ? Label(column).ToString() : null;

    /// <returns>The place of the quote that closes the one at <paramref name="open"/> and ends a field, or -1.</returns>
    private static int Closing(ReadOnlySpan<char> line, int open, char separator, char other)
    {
        for (int at = open + 1; at < line.Length; at++)
        {
            bool isDoubled = line[at] == '"' && at + 1 < line.Length && line[at + 1] == '"';
            if (line[at] == '"' && (at + 1 == line.Length || line[at + 1] == separator || line[at + 1] == other))
                return at;

            // Another field that opens ends the search, which would otherwise take the square of the line's length.
            if (line[at] == '"' && (line[at - 1] == separator || line[at - 1] == other) && !isDoubled)
                return -1;
            at += line[at] == '\\' || isDoubled ? 1 : 0;
        }
        return -1;
    }

    private void AddField(int first, int length)
    {
        if (width > TableHeader.MostColumns)
            return;
        if (width == fields.Length)
            Array.Resize(ref fields, 2 * width);
        fields[width++] = (first, length);
    }
}
