using ConvStat.Data.Datasets;
using ConvStat.Data.Values;
using ConvStat.Hypotheses;

namespace ConvStat.Data.Rows;

/// <summary>Which column of a row plays which part. One that the row lacks is at -1.</summary>
internal sealed class Layout : Numbered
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
        var places = new Dictionary<string, int>(Names.Comparer);
        for (int column = Headings.Length - 1; column >= 0; column--)
            places[Headings[column]] = column;
        HoldsSamples =
            StoredSamples.HasShape(Headings)
            && !options.Mentioned.Any(name => Names.Same(name, "Values") || Names.Same(name, "Counts"));
        Groups = [.. options.GroupBy.Select(Find)];
        (Name, Count, Cluster) = (Find(options.NameProperty), Find(options.CountProperty), Find(options.ClusterBy));
        Time = TimeColumn.Of(Headings, options, Find);

        Conditions = [.. options.Where.Select(condition => Find(condition.Column))];
        DateBesideClock = (Find("date"), Find("time"));
        int[] roles =
        [
            .. Groups,
            Name,
            Count,
            Cluster,
            Time.Index,
            Time.DateAndClock?.Date ?? -1,
            Time.DateAndClock?.Clock ?? -1,
        ];
        var taken = new HashSet<string>(
            roles.Where(column => column >= 0).Select(column => Headings[column]).Concat(RemotingProperties),
            Names.Comparer
        );
        var computed = options.Computed.Where(column => Find(column.Text) == -1).ToList();
        string[] plain =
            HoldsSamples || options.NameProperty is not null ? []
            : options.ValueProperty is not null
                ? [.. Headings.Where(heading => Names.Same(heading, options.ValueProperty)).Take(1)]
            :
            [
                .. Headings.Where(heading =>
                    heading.Length > 0 && !taken.Contains(heading) && !options.IsComputed(heading)
                ),
            ];
        var sums = computed
            .Select(column => (column.Name, column.Condition, Formula: column.In(Headings)))
            .Where(sum => !HoldsSamples && sum.Formula?.VariableNames.All(name => Find(name) >= 0) == true)
            .ToList();
        Offered = options.NameProperty is not null ? [] : [.. plain, .. sums.Select(sum => sum.Name)];
        var wanted = new HashSet<string>(options.Wanted is null ? Offered : options.Resolve(Offered), Names.Comparer);
        plain =
            options.NameProperty is null ? Array.FindAll(plain, wanted.Contains)
            : sums.Count == 0 ? [options.ValueProperty!]
            : [];
        ValueNames = [.. plain, .. sums.Select(sum => sum.Name)];
        Sums = [.. sums.Select(sum => sum.Formula!)];
        Flags =
        [
            .. sums.Select(
                    (sum, i) =>
                        (Field: plain.Length + sums.Take(i).Sum(earlier => earlier.Formula!.Terms.Count), sum.Condition)
                )
                .Where(flag => flag.Condition is not null)
                .Select(flag => (flag.Field, flag.Condition!)),
        ];
        Values = [.. plain.Concat(Sums.SelectMany(sum => sum.VariableNames)).Select(Find)];

        Used = HoldsSamples
            ? [.. Enumerable.Range(0, Headings.Length)]
            :
            [
                .. roles
                    .Concat(Values)
                    .Concat(Conditions)
                    .Append(options.Conditions.Any(condition => condition.WantsDate) ? DateBesideClock.Date : -1)
                    .Where(column => column >= 0)
                    .Distinct(),
            ];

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
            : places.TryGetValue(name, out int column) ? column
            : RowOptions.AliasOf(name) is { } alias && places.TryGetValue(alias, out column) ? column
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

    public TimeColumn Time { get; }

    /// <summary>The column of each condition of -Where.</summary>
    public int[] Conditions { get; }

    /// <summary>The columns that date a row together, as in a W3C log. A condition on the second can need the first.</summary>
    public (int Date, int Clock) DateBesideClock { get; }

    /// <summary>Which of the <see cref="Values"/> are not read as numbers, but tested for a computed column.</summary>
    public (int Field, RowCondition Condition)[] Flags { get; }

    /// <summary>The variables that a wide row could give, wanted or not.</summary>
    public string[] Offered { get; }

    /// <summary>The variables that are tallied: those of a wide row, or the one of a long row. The computed ones come last.</summary>
    public string[] ValueNames { get; }

    /// <summary>How each computed one is made.</summary>
    public Formula[] Sums { get; }

    /// <summary>The columns that those are read from: one for each plain variable, and then one for each term of each sum.</summary>
    public int[] Values { get; }

    /// <summary>Every column that is read.</summary>
    public int[] Used { get; }

    public static ConvStatException MissingProperty(string name, IEnumerable<string> known) =>
        new(
            ErrorId.MissingProperty,
            $"There is no column or property {TextFormat.Quote(name)}. The known ones are: {TextFormat.List(known.Where(n => n.Length > 0), 50)}."
        )
        {
            Known = [.. known.Where(each => each.Length > 0)],
        };
}
