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

    /// <summary>The first lines of a text, each split at runs of spaces.</summary>
    public static List<Row> Preview(string text)
    {
        var rows = new List<Row>();
        for (
            var row = new SplitRow(text.AsMemory(), 1);
            rows.Count < HeaderFinder.Rows && row.NextLine();
            rows.Add(row.Copy())
        )
            row.SplitAtSpaces(brackets: false);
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

    [MethodImpl(Jit.Hot)]
    public void SplitAt(char separator)
    {
        var all = text.Span;
        for (int at = start; at <= end; )
        {
            int length = all[at..end].IndexOf(separator) is >= 0 and int found ? found : end - at;
            AddField(at, length);
            at += length + 1;
        }
    }

    /// <summary>Quotes keep a value with spaces together.</summary>
    /// <param name="brackets">Square brackets do too, and so do quotes after an equals sign.</param>
    [MethodImpl(Jit.Hot)]
    public void SplitAtSpaces(bool brackets)
    {
        var all = text.Span[..end];
        for (int at = start; ; )
        {
            while (at < end && all[at] is ' ' or '\t' or '\0')
                at++;
            if (at >= end)
                return;
            int first = at;
            if ((all[at] == '"' || (brackets && all[at] == '[')) && Closing(all, at) is > 0 and int close)
            {
                AddField(first + 1, close - first - 1);
                at = close + 1;
                continue;
            }
            for (; at < end && all[at] is not (' ' or '\t'); at++)
                at = brackets && all[at] == '"' && all[at - 1] == '=' ? Math.Max(at, Closing(all, at)) : at;
            AddField(first, at - first);
        }
    }

    /// <summary>Cuts the start off a field, and any quotes around the rest.</summary>
    public void Shorten(int column, int by)
    {
        var (first, length) = (fields[column].Start + by, fields[column].Length - by);
        fields[column] = text.Span.Slice(first, length) is ['"', .., '"'] ? (first + 1, length - 2) : (first, length);
    }

    [MethodImpl(Jit.Hot)]
    public override bool TryGetText(int column, out ReadOnlySpan<char> field)
    {
        field = (uint)column < (uint)width ? text.Span.Slice(fields[column].Start, fields[column].Length) : default;
        return true;
    }

    public override object? GetValue(int column) => (uint)column < (uint)width ? Label(column).ToString() : null;

    /// <returns>The place of the sign that closes the one at <paramref name="open"/> and ends a field, or -1.</returns>
    private static int Closing(ReadOnlySpan<char> line, int open)
    {
        char sign = line[open] == '[' ? ']' : '"';
        for (int at = open + 1; at < line.Length; at++)
        {
            if (line[at] == sign && (at + 1 == line.Length || line[at + 1] is ' ' or '\t'))
                return at;

            // Another field that opens ends the search, which would otherwise take the square of the line's length.
            if (
                line[at] == line[open]
                && line[at - 1] is ' ' or '\t' or '='
                && !(at + 1 < line.Length && line[at + 1] == sign)
            )
                return -1;
            at += line[at] == '\\' || (line[at] == '"' && at + 1 < line.Length && line[at + 1] == '"') ? 1 : 0;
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
