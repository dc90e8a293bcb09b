using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>Which column of a row plays which part. One that the row lacks is at -1.</summary>
internal sealed class Layout
{
    /// <summary>The place of a column that holds the file's name.</summary>
    public const int FileNameColumn = -2;

    /// <summary>What PowerShell remoting adds to every object.</summary>
    private static readonly HashSet<string> RemotingProperties = new(
        ["PSComputerName", "RunspaceId", "PSShowComputerName"],
        Names.Comparer
    );

    public Layout(IEnumerable<string> headings, RowOptions options)
    {
        Options = options;
        Headings = [.. headings.Select(GroupLabels.Clean)];
        HoldsSamples =
            StoredSamples.HasShape(Headings)
            && !options.Mentioned.Any(name => Names.Same(name, "Values") || Names.Same(name, "Counts"));
        Groups = [.. options.GroupBy.Select(Find)];
        (Name, Count, Cluster, Time) = (
            Find(options.NameProperty),
            Find(options.CountProperty),
            Find(options.ClusterBy),
            Find(options.TimeProperty)
        );
        if (
            Time == -1
            && options.TimeProperty is { } pattern
            && Array.FindAll(Headings, heading => options.Means(pattern, heading)) is { Length: > 0 } matches
        )
            Time = matches is [var only]
                ? Find(only)
                : throw new ConvStatException(
                    ErrorId.DuplicateProperty,
                    $"-TimeProperty {TextFormat.Quote(pattern)} matches {TextFormat.List(matches)}. Name one of them."
                );
        if (Find("date") is >= 0 and int date && Find("time") is >= 0 and int clock && (Time == date || Time == clock))
            DateAndClock = (date, clock);
        PutsMonthFirst = Time >= 0 && Headings[Time].StartsWith("(PDH-", StringComparison.Ordinal);

        int[] roles = [.. Groups, Name, Count, Cluster, Time, DateAndClock?.Date ?? -1, DateAndClock?.Clock ?? -1];
        var taken = new HashSet<string>(
            roles.Where(column => column >= 0).Select(column => Headings[column]).Concat(RemotingProperties),
            Names.Comparer
        );
        int[] offered =
            HoldsSamples || options.NameProperty is not null ? []
            : options.ValueProperty is not null
                ? [.. new[] { Find(options.ValueProperty) }.Where(column => column >= 0)]
            :
            [
                .. Enumerable
                    .Range(0, Headings.Length)
                    .Where(column => Headings[column].Length > 0 && !taken.Contains(Headings[column])),
            ];
        Offered = Array.ConvertAll(offered, column => Headings[column]);
        var wanted = new HashSet<string>(options.Wanted is null ? Offered : options.Resolve(Offered), Names.Comparer);
        Values = options.NameProperty is not null
            ? [Find(options.ValueProperty)]
            : Array.FindAll(offered, column => wanted.Contains(Headings[column]));
        Used = HoldsSamples
            ? [.. Enumerable.Range(0, Headings.Length)]
            : [.. roles.Concat(Values).Where(column => column >= 0).Distinct()];

        var used = new HashSet<string>(Used.Select(column => Headings[column]), Names.Comparer);
        if (
            Headings
                .Where(used.Contains)
                .GroupBy(heading => heading, Names.Comparer)
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
            throw new ConvStatException(
                ErrorId.DuplicateProperty,
                $"More than one column is called {TextFormat.Quote(twice.Key)}, and letter case does not tell names apart. Rename one of them."
            );

        int Find(string? name) =>
            name is null ? -1
            : Names.IndexOf(Headings, name) is >= 0 and int column ? column
            : options.FileName is not null && Names.Same(name, RowOptions.SourceFile) ? FileNameColumn
            : -1;
    }

    public RowOptions Options { get; }

    public string[] Headings { get; }

    /// <summary>Whether each row is a sample that was stored or sent, and not an observation.</summary>
    public bool HoldsSamples { get; }

    public int[] Groups { get; }

    public int Name { get; }

    public int Count { get; }

    public int Cluster { get; }

    public int Time { get; }

    /// <summary>The two columns that date a row together, as in a W3C log.</summary>
    public (int Date, int Clock)? DateAndClock { get; }

    /// <summary>Whether the time is Performance Monitor's, which has the month first in every country.</summary>
    public bool PutsMonthFirst { get; }

    /// <summary>The variables that a wide row could give, wanted or not.</summary>
    public string[] Offered { get; }

    /// <summary>The columns that are tallied: one for each variable of a wide row, or the one of a long row.</summary>
    public int[] Values { get; }

    /// <summary>Every column that is read.</summary>
    public int[] Used { get; }

    /// <summary>What a tally last found for these columns. Only the thread that tallies touches it.</summary>
    public (object? Owner, VariableInfo[] Variables) Bound { get; set; }
}
