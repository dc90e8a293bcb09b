using System.Globalization;
using ConvStat.Data.Datasets;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Rows;

/// <summary>How rows become samples.</summary>
internal sealed record RowOptions
{
    /// <summary>The column that every row of a file has, unless the file has one of that name.</summary>
    public const string SourceFile = "SourceFile";

    public string? NameProperty { get; init; }

    public string? ValueProperty { get; init; }

    public string? CountProperty { get; init; }

    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public string? TimeProperty { get; init; }

    /// <summary>The zone of the times that do not say theirs for certain. Null for UTC.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    public Period? Period { get; init; }

    /// <summary>How the values are meant, where they are the edges of buckets.</summary>
    public EdgeKind? Buckets { get; init; }

    public bool InOrder { get; init; }

    public string? ClusterBy { get; init; }

    /// <summary>The clusters that any reader with these options has met.</summary>
    public ClusterCatalog Clusters { get; } = new();

    public decimal? RoundTo { get; init; }

    /// <summary>Whether <see cref="RoundTo"/> was given as a duration, and so counts in milliseconds.</summary>
    public bool RoundsToDuration { get; init; }

    /// <summary>The conditions that a row must meet.</summary>
    public IReadOnlyList<RowCondition> Where { get; init; } = [];

    /// <summary>Null to keep rows of any time.</summary>
    public TimeWindow? Window { get; init; }

    /// <summary>The unit of the variables. It beats whatever their names or their format suggest.</summary>
    public string? Unit { get; init; }

    /// <summary>Gives the unit that a column usually has in the file's format.</summary>
    public Func<string, string?>? FormatUnit { get; init; }

    public NamedValues Missing { get; init; } = NamedValues.None;

    public NamedValues Zero { get; init; } = NamedValues.None;

    /// <summary>What the same options do to samples that are already tallied.</summary>
    public Recoding Recoding =>
        new(Missing.Numbers, Zero.Numbers, RoundTo) { RoundsToDuration = RoundsToDuration, Unit = Unit };

    /// <summary>The variables that count draws, which are never rounded.</summary>
    public IReadOnlyList<string> Counts { get; init; } = [];

    /// <summary>Those of -Where, and those of the computed columns.</summary>
    public IEnumerable<RowCondition> Conditions =>
        Where.Concat(Computed.Select(column => column.Condition).OfType<RowCondition>());

    /// <summary>Settles text like 1,000 and 03/04/2026.</summary>
    public CultureInfo? Culture { get; init; }

    public bool Joint { get; init; }

    /// <summary>The variables to tally; null for every numeric one.</summary>
    public IReadOnlyList<string>? Wanted { get; init; }

    /// <summary>Whether each wanted variable must exist, and may be a wildcard. Otherwise they are the names that an expression could mean.</summary>
    public bool RequiresWanted { get; init; }

    /// <summary>Those of the wanted variables, or the value column, that are computed.</summary>
    public IReadOnlyList<ComputedColumn> Computed { get; init; } = [];

    /// <summary>Whether a sample without a group may stay so, though -GroupBy is given.</summary>
    public bool AllowsUngroupedSamples { get; init; }

    /// <summary>The name of the one variable of plain values.</summary>
    public string? Name { get; init; }

    /// <summary>The name of the file that the rows come from, if they do.</summary>
    public string? FileName { get; init; }

    /// <summary>What the other files of the same import have shown.</summary>
    public SharedConventions Shared { get; init; } = new();

    public BlockKind? BlockKind =>
        TimeProperty is not null ? Samples.BlockKind.Time
        : ClusterBy is not null ? Samples.BlockKind.Cluster
        : InOrder ? Samples.BlockKind.Order
        : null;

    /// <summary>The columns that have a role of their own, and those that only a condition names.</summary>
    public IEnumerable<string> Structure =>
        Roles.Concat(Where.Select(condition => condition.Column).Except(Roles.Concat(Wanted ?? []), Names.Comparer));

    private IEnumerable<string> Roles =>
        new[] { NameProperty, ValueProperty, CountProperty, TimeProperty, ClusterBy }.OfType<string>().Concat(GroupBy);

    /// <summary>What a W3C log calls the columns that every web log has.</summary>
    public static string? AliasOf(string name) =>
        Names.Same(name, "method") ? "cs-method"
        : Names.Same(name, "path") ? "cs-uri-stem"
        : null;

    public Recoding RecodingOf(string variable) =>
        Names.IndexOf(Counts, variable) >= 0 || IsFlag(variable) ? Recoding with { RoundTo = null } : Recoding;

    public bool IsFlag(string variable) =>
        Computed.Any(column => column.Condition is not null && Names.Same(column.Name, variable));

    /// <summary>A column's one unit, which its sample, -Where and -RoundTo all use. -Unit is about the columns that are tallied.</summary>
    public string? UnitOf(string column) =>
        (Names.Same(column, ValueProperty) || (ValueProperty is null && Wants(column)) ? Unit : null)
        ?? FormatUnit?.Invoke(column)
        ?? Unit;

    /// <summary>The same for a variable. Unless -Unit says otherwise, a computed one has the unit that all its terms share.</summary>
    public string? UnitOfVariable(string variable)
    {
        string column = NameProperty is null ? variable : ValueProperty!;
        var computed = Computed.FirstOrDefault(each => each.Text == column || Names.Same(each.Name, column));
        return computed?.Condition is not null
            ? null
            : Unit
                ?? (
                    computed?.In([]) is not { } formula ? FormatUnit?.Invoke(column)
                    : formula
                        .Terms.Select(term => TimeUnits.OfMultiple(FormatUnit?.Invoke(term.Name), term.Coefficient))
                        .Distinct()
                        .ToList()
                        is [var shared]
                        ? shared
                    : null
                );
    }

    /// <summary>The columns that the rows must have.</summary>
    public IEnumerable<string> Required =>
        (RequiresWanted && NameProperty is null ? Structure.Concat(Wanted ?? []) : Structure).Where(name =>
            FileName is null || !Names.Same(name, SourceFile)
        );

    /// <summary>Every name that the user gave, which could be a column's.</summary>
    public IEnumerable<string> Mentioned =>
        Structure.Concat(Wanted ?? []).Concat(Computed.SelectMany(column => column.PossibleParts));

    /// <summary>Some names, with the parts of each computed column in its place.</summary>
    public IEnumerable<string> Columns(IEnumerable<string> names) =>
        names.SelectMany(name => ComputedAs(name)?.In([])?.VariableNames ?? [name]);

    public bool IsComputed(string name) => Computed.Any(column => Names.Same(column.Name, name));

    /// <summary>The first name that must be among some columns, and is not.</summary>
    /// <param name="mayLieInside">Whether <c>log.duration</c> may yet be found inside a column <c>log</c>.</param>
    public string? FirstAbsent(IReadOnlyList<string> headings, bool mayLieInside)
    {
        return Required.FirstOrDefault(given =>
            ComputedAs(given) is { } computed && Names.IndexOf(headings, given) < 0
                ? computed.In(headings)?.VariableNames.All(Has) != true
                : !Has(given)
        );

        bool Has(string given) =>
            headings.Any(heading => Means(given, heading) || (mayLieInside && NamePath.LiesInside(given, heading)));
    }

    /// <summary>The error for such a name.</summary>
    public ConvStatException Absent(string given, IReadOnlyList<string> headings) =>
        ComputedAs(given)?.Fault(headings) ?? Layout.MissingProperty(given, headings);

    /// <summary>Whether a name that the user gave stands for a column or a variable.</summary>
    public bool Means(string given, string name) =>
        Names.Same(given, name)
        || Names.Same(AliasOf(given), name)
        || (Computed.Count > 0 && Computed.Any(column => column.Text == given && Names.Same(column.Name, name)))
        || (
            NamePattern.IsPattern(given)
            && (given == TimeProperty || (RequiresWanted && Wanted!.Contains(given)))
            && NamePattern.Matches(given, name)
        );

    public bool Wants(string name) => Wanted is null || Wanted.Any(given => Means(given, name));

    /// <summary>Whether a name that the user gave lies inside the object at this path, as <c>request.host</c> does in <c>request</c>.</summary>
    public bool LooksInside(string path) => Mentioned.Any(given => NamePath.LiesInside(given, path));

    /// <summary>Whether some name lies inside one of these columns, and is not itself one of them.</summary>
    public bool LooksInsideAny(IReadOnlyList<string> headings) =>
        Mentioned.Any(given =>
            given.Contains('.')
            && Names.IndexOf(headings, given) < 0
            && headings.Any(heading => NamePath.LiesInside(given, heading))
        );

    /// <summary>The variables that each wanted name stands for, in order. A name of exactly its spelling shuts out its wildcard.</summary>
    public IEnumerable<string> Resolve(IReadOnlyList<string> offered) =>
        Wanted!
            .SelectMany(given =>
                Names.IndexOf(offered, given) is >= 0 and int exact
                    ? [offered[exact]]
                    : offered.Where(name => Means(given, name))
            )
            .Distinct(Names.Comparer);

    private ComputedColumn? ComputedAs(string text) => Computed.FirstOrDefault(column => column.Text == text);
}
