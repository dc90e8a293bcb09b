using ConvStat.Data.Datasets;
using ConvStat.Data.Formats.Delimited;

namespace ConvStat.Data.Formats.Lines;

/// <summary>A line log of a known kind, told by how many of its first lines fit.</summary>
internal sealed class LineLogFormat(LogKind[] kinds) : IFileFormat
{
    public bool Recognizes(InputFile file) =>
        file.Format is { Delimiter: null or ' ', Header: null }
        && Survey(file) is not null
        && !DelimiterFinder.FindsTable(file);

    public Dataset Read(InputFile file)
    {
        var (kind, words, hasTime, _) = Survey(file)!;
        file.Decisions.AddRange([
            $"format: {kind.Name}",
            .. words == 0 ? [] : (string[])[$"prefix: {TextFormat.Counted(words, "word")}"],
            "header: none",
        ]);
        var data = new LineLogReader(
            file,
            file.Rows with
            {
                Missing = file.Rows.Missing.With(kind.Missing),
            },
            () => new LineMatcher(kind, words, hasTime),
            kind
        ).Read();
        if (kind.Renamed is var (vendor, own) && file.Rows.Mentioned.Contains(vendor, StringComparer.Ordinal))
            data.Warnings.Add(
                $"Letter case does not tell names apart, so '{vendor}' is another column than you may mean. The {vendor} of this {kind.Name} is called {own}."
            );
        return data;
    }

    /// <summary>The kind that names most fields. An Envoy line behind a prefix is also an access log's line with a long tail.</summary>
    private Fit? Survey(InputFile file) =>
        file.FirstLines.Any(line => line.Contains(' '))
            ? kinds
                .Select(kind => Try(kind, file.FirstLines))
                .OfType<Fit>()
                .OrderByDescending(fit => fit.Fields)
                .ThenBy(fit => fit.Words)
                .FirstOrDefault()
            : null;

    private static Fit? Try(LogKind kind, string[] lines)
    {
        var (matcher, row, prefixes) = (
            new LineMatcher(kind, 0, hasTime: false),
            new LineRow(),
            new List<(int Words, bool HasTime)>()
        );
        int fields = 0;
        foreach (string line in lines)
        {
            row.Load(line.ToCharArray(), 0, line.Length);

            // A line of another log may stand inside a JSON record.
            if (
                matcher.Match(row) is { } columns
                && line.AsSpan(0, matcher.Prefix.Length) is var prefix
                && prefix.IndexOf("{\"".AsSpan()) < 0
                && prefix.IndexOf("\": ".AsSpan()) < 0
            )
            {
                prefixes.Add((matcher.Prefix.Words, LinePrefix.FindTime(prefix).End > 0));
                fields += columns.Names.Count(name => !name.StartsWith("field", StringComparison.Ordinal));
            }
        }

        // A template is proof enough, but any text may hold a few keys.
        return prefixes.Count == 0 || (kind.Layouts[0].Names.Length == 0 && 3 * prefixes.Count < lines.Length)
            ? null
            : new(
                kind,
                prefixes.GroupBy(prefix => prefix.Words).OrderByDescending(same => same.Count()).First().Key,
                prefixes.Exists(prefix => prefix.HasTime),
                fields
            );
    }

    private sealed record Fit(LogKind Kind, int Words, bool HasTime, int Fields);
}
