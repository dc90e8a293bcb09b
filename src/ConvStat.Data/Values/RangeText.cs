using System.Text.RegularExpressions;
using ConvStat.Samples;

namespace ConvStat.Data.Values;

/// <summary>How a frequency table's values are meant, where they are the edges of buckets.</summary>
internal enum EdgeKind
{
    /// <summary>Upper edges, whose counts include those of all lower ones.</summary>
    Cumulative,
    UpperEdge,
    LowerEdge,
}

/// <summary>Reads a class of a frequency table, such as <c>5+</c>, <c>1-2</c>, <c>&lt;10</c> or <c>[4, 8)</c>.</summary>
internal static class RangeText
{
    private const string Number = @"[0-9]+(?:\.[0-9]+)?",
        Infinite = @"\+?(?:inf(?:inity)?|\u221E)";

    private static readonly (Regex Form, Func<decimal, decimal?, Match, Bucket> Bucket)[] Forms =
    [
        (
            Form(
                $@"(?:(?<a>{Number}) ?(?:\+|or (?:more|over|above)|and (?:over|above|up))|(?:>=|\u2265) ?(?<a>{Number}))"
            ),
            (a, _, _) => new(a, null, HasLower: true)
        ),
        (Form($@"(?:>|over|above|more than) ?(?<a>{Number})"), (a, _, _) => new(a, null)),
        (Form($@"(?:<|under|below|less than|fewer than) ?(?<a>{Number})"), (a, _, _) =>
            new(0, a, HasLower: true, HasUpper: false)
        ),
        (Form($@"(?:(?:<=|\u2264|up to) ?(?<a>{Number})|(?<a>{Number}) or (?:less|fewer))"), (a, _, _) =>
            new(0, a, HasLower: true)
        ),
        (Form($@"(?<a>{Number}) ?(?:-|\u2013|to|\.\.) ?(?<open><)?(?<b>{Number})"), (a, b, match) =>
            new(a, b, HasLower: true, HasUpper: !match.Groups["open"].Success)
        ),
        (Form($@"[\[(] ?(?<a>-?{Number}) ?[,;] ?(?:(?<b>-?{Number})|{Infinite}|\.\.\.)? ?[\])]"), (a, b, match) =>
            new(a, b, match.Value[0] == '[', match.Value[^1] == ']')
        ),
    ];

    /// <returns>Null for any other text, and for a range that runs backward, as a date such as 2026-03 would.</returns>
    public static Bucket? Read(string text) =>
        (
            from each in Forms
            let match = each.Form.Match(text.Trim())
            where match.Success && text.Length < 50
            select (Bucket?)
                each.Bucket(
                    NumberText.ReadInvariant(match.Groups["a"].Value).Value,
                    match.Groups["b"].Success ? NumberText.ReadInvariant(match.Groups["b"].Value).Value : null,
                    match
                )
        ).FirstOrDefault(bucket => !(bucket!.Value.Upper <= bucket.Value.Lower));

    /// <summary>Whether a text would be a range without its units and thousands separators, or if ranges could be negative.</summary>
    public static bool Resembles(string text) =>
        Read(
            Regex
                .Replace(text, @"(?<=[0-9])(?:,(?=[0-9]{3}\b)| ?(?!to\b|or\b|and\b)[\p{L}%]{1,3}\b)", "")
                .Replace("-inf", "0")
        )
            is not null
        || Regex.IsMatch(text, @"\A-[0-9.]+ ?(?:-|\u2013|to) ?-?[0-9.]+\z");

    public static bool IsInfinite(string text) =>
        Regex.IsMatch(text.Trim(), $@"\A{Infinite}\z", RegexOptions.IgnoreCase);

    /// <summary>The bucket that ends at an edge. The first begins at 0, as in Prometheus, or is its edge where that is no higher.</summary>
    /// <param name="below">The edge before it, if there is one.</param>
    public static Bucket UpTo(decimal? below, decimal? edge) =>
        below is { } lower ? new(lower, edge) : new(Math.Min(0, edge ?? 0), edge, HasLower: true);

    private static Regex Form(string pattern) =>
        new($@"\A{pattern}\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
}
