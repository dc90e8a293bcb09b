using System.Runtime.CompilerServices;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Lines;

/// <summary>Finds the fields of one line after another. Each thread has its own.</summary>
internal interface ILineMatcher
{
    /// <returns>The names of the fields that were added to the row, or null for a foreign line. Equal names are one array.</returns>
    Columns? Match(LineRow row);
}

/// <summary>The names of a line's fields, and their layout once a reader has made it.</summary>
internal sealed class Columns(string[] names)
{
    public string[] Names => names;

    public Layout? Layout { get; set; }

    /// <summary>The fields that the user also calls by their place, as in <c>field13</c>. They stand in the row again.</summary>
    public int[] Repeated { get; set; } = [];

    /// <summary>The fields that are read and may be only a lower bound.</summary>
    public int[] Bounds { get; set; } = [];

    /// <summary>The field of the request line, if the method or the path is wanted. Otherwise -1.</summary>
    public int Request { get; set; } = -1;

    /// <summary>The field of a path that may have a query, if it is wanted. Otherwise -1.</summary>
    public int Target { get; set; } = -1;
}

/// <summary>Matches the lines of a known log, behind any prefix.</summary>
/// <param name="usualWords">The length of the file's prefix, which is tried first.</param>
/// <param name="hasTime">Whether a date in the prefix is a column.</param>
internal sealed class LineMatcher(LogKind kind, int usualWords, bool hasTime) : ILineMatcher
{
    private readonly TailSplitter tail = new();
    private Columns? variant;
    private readonly LabelCache<Columns>[] columns = Array.ConvertAll(kind.Layouts, layout => new LabelCache<Columns>(
        shape => Name(layout, shape, hasTime)
    ));

    /// <summary>The last line's prefix, in words and in characters.</summary>
    public (int Words, int Length) Prefix { get; private set; }

    [MethodImpl(Jit.Hot)]
    public Columns? Match(LineRow row)
    {
        var line = row.Line;
        int at = 0;
        for (int word = 0; word < usualWords; word++)
            at = LinePrefix.NextWord(line, at);
        var found = MatchAt(row, usualWords, at);
        for (
            int words = at = 0;
            found is null && words <= LinePrefix.MostWords && at < line.Length;
            words++, at = LinePrefix.NextWord(line, at)
        )
            found = words == usualWords ? null : MatchAt(row, words, at);
        return found;
    }

    /// <summary>A field without a name or a key is named by its place, and so is one whose key is taken.</summary>
    private static Columns Name(LineLayout layout, string shape, bool hasTime)
    {
        List<string> names = [.. layout.Names];
        var taken = new HashSet<string>(names, Names.Comparer);
        for (int at = 0, next = 0, end; at < shape.Length; at = end + 1)
        {
            end = shape.IndexOfAny([TailSplitter.Quoted, TailSplitter.Bare], at);
            string name =
                end > at ? shape[at..end]
                : next < layout.Tail.Length && (layout.Tail[next][0] != '"' || shape[end] == TailSplitter.Quoted)
                    ? layout.Tail[next++].TrimStart('"')
                : "";
            names.Add(name.Length > 0 && taken.Add(name) ? name : $"field{TextFormat.Of(names.Count + 1)}");
        }
        return new(hasTime ? [.. names, LinePrefix.TimeColumn] : [.. names]);
    }

    [MethodImpl(Jit.Hot)]
    private Columns? MatchAt(LineRow row, int words, int at)
    {
        for (int i = 0; i < kind.Layouts.Length; i++)
        {
            var layout = kind.Layouts[i];
            row.Clear();
            if (
                layout.Match(row, at) is not (>= 0 and int end)
                || (layout.Names.Length == 0 && !IsFirstKey(row.Line, at))
            )
                continue;
            tail.Split(row, end, layout.Tail is [['"', ..], ..] ? 0 : layout.Tail.Length);

            // A sentence may hold one pair, or a few among its words.
            if (layout.Names.Length == 0 && (2 * tail.Keys < row.Width || (tail.Keys < 2 && words > usualWords)))
                continue;
            if (hasTime && LinePrefix.FindTime(row.Line[..at]) is var (start, stop))
                row.Add(start, stop);
            Prefix = (words, at);
            return
                layout.Variant is var (shape, ending, exact)
                && tail.Shape.SequenceEqual(shape.AsSpan())
                && row.Line.EndsWith(ending.AsSpan())
                ? variant ??= Name(exact, shape, hasTime)
                : columns[i].Get(tail.Shape);
        }
        return null;
    }

    private static bool IsFirstKey(ReadOnlySpan<char> line, int at) =>
        TailSplitter.KeyAt(line, at) > 0
        && (
            line[..at].IndexOf('=') is not (>= 0 and int sign)
            || TailSplitter.KeyAt(line, line[..sign].LastIndexOf(' ') + 1) == 0
            || line[..at].LastIndexOf(']') > sign
        );
}
