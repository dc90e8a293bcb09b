using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>
/// The ranges of one variable of a frequency table. A tally counts numbers, so until the end each range is counted as a
/// number that no value can be.
/// </summary>
internal sealed class TableRanges(string name, EdgeKind? kind)
{
    /// <summary>The number of the first range, and of an infinite edge.</summary>
    private const decimal First = 7e28m;

    private readonly List<Bucket> ranges = [];

    /// <summary>The codes of all edges, also of those whose count is 0.</summary>
    public HashSet<long> Edges { get; } = [];

    /// <returns>Null for text that is no range.</returns>
    public decimal? NumberOf(string text)
    {
        if (kind is not null)
            return RangeText.IsInfinite(text) && kind != EdgeKind.LowerEdge ? First : null;
        if (RangeText.Read(text) is not { } range)
            return null;
        if (!ranges.Contains(range))
            ranges.Add(range);
        return First + ranges.IndexOf(range);
    }

    /// <param name="edges">The values of <see cref="Edges"/>.</param>
    public (SortedTally<decimal> Tally, Buckets? Buckets) Resolve(
        SortedTally<decimal> tally,
        IEnumerable<decimal> edges,
        string? group
    ) =>
        kind is not null ? OfEdges(tally, [.. edges.Distinct().OrderBy(edge => edge)], group)
        : ranges.Count == 0 ? (tally, null)
        : OfClasses(tally, group);

    private (SortedTally<decimal>, Buckets) OfClasses(SortedTally<decimal> tally, string? group)
    {
        // Classes such as 0-10 and 10-20 share an edge, which is taken to belong to the later one.
        var apart = ranges.ConvertAll(range =>
            range with
            {
                HasUpper = range.HasUpper && !ranges.Exists(other => other.HasLower && other.Lower == range.Upper),
            }
        );
        Bucket[] all =
        [
            .. apart
                .Concat(tally.Values.Where(value => value < First).Select(Bucket.Exactly))
                .OrderBy(range => range.Lower)
                .ThenBy(range => !range.HasLower),
        ];
        for (int i = 1; i < all.Length; i++)
        {
            if (all[i - 1].Reaches(all[i]))
                throw Invalid(
                    group,
                    $"has the classes {all[i - 1]} and {all[i]}, which overlap. Give each value one class"
                );
        }

        return (
            tally.Map(DiscreteSample.Order, value => value < First ? value : apart[(int)(value - First)].Middle),
            new(Bucket.Joined(apart))
        );
    }

    private (SortedTally<decimal>, Buckets?) OfEdges(SortedTally<decimal> tally, decimal[] edges, string? group)
    {
        if (edges.Length == 0)
            return (tally, null);
        Bucket[] all =
        [
            .. edges.Select(
                (edge, i) =>
                    kind == EdgeKind.LowerEdge
                        ? new(edge, i + 1 < edges.Length ? edges[i + 1] : null, HasLower: true, HasUpper: false)
                        : RangeText.UpTo(i == 0 ? null : edges[i - 1], edge == First ? null : edge)
            ),
        ];
        if (kind != EdgeKind.LowerEdge && edges[0] < 0 && tally.Values.Contains(edges[0]))
            throw Invalid(
                group,
                "has values below its lowest edge, which is negative, and so they have no bound. Add a lower edge with a count of 0"
            );
        if (kind == EdgeKind.Cumulative)
        {
            long[] upTo = Array.ConvertAll(edges, edge =>
                    Array.BinarySearch(tally.Values, edge) is >= 0 and int at ? tally.Counts[at] : 0
                ),
                own = [.. upTo.Select((count, i) => count - (i == 0 ? 0 : upTo[i - 1]))];
            if (Array.FindIndex(own, count => count < 0) is >= 0 and int fall)
                throw Invalid(
                    group,
                    $"is not cumulative: its count falls from {TextFormat.Count(upTo[fall - 1])} to {TextFormat.Count(upTo[fall])} in {all[fall]}. If each count is that of its own bucket, give -Buckets UpperEdge"
                );
            tally = new(DiscreteSample.Order, edges, own);
        }

        return (tally.Map(DiscreteSample.Order, edge => all[Array.BinarySearch(edges, edge)].Middle), new(all));
    }

    private ConvStatException Invalid(string? group, string fault) =>
        new(ErrorId.InvalidHistogram, $"'{name}'{(group is null ? "" : $" of {TextFormat.Quote(group)}")} {fault}.");
}
