using System.Globalization;

namespace ConvStat.PowerShell.Input;

/// <summary>How rows become samples.</summary>
internal sealed record RowOptions
{
    public string? NameProperty { get; init; }

    public string? ValueProperty { get; init; }

    public string? CountProperty { get; init; }

    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public decimal? RoundTo { get; init; }

    /// <summary>Settles text like 1,000.</summary>
    public CultureInfo? Culture { get; init; }

    public bool Joint { get; init; }

    /// <summary>The variables to tally; null for every numeric one.</summary>
    public IReadOnlyList<string>? Wanted { get; init; }

    /// <summary>Whether each wanted variable must exist. Otherwise they are the names that an expression could mean.</summary>
    public bool RequiresWanted { get; init; }

    /// <summary>The columns that other files showed to be numeric, so that text in them is a fault here too.</summary>
    public IReadOnlyList<string> KnownNumeric { get; init; } = [];

    /// <summary>The name of the one variable of plain values.</summary>
    public string? Name { get; init; }

    /// <summary>The properties that have a role of their own.</summary>
    public IEnumerable<string> Structure =>
        new[] { NameProperty, ValueProperty, CountProperty }.OfType<string>().Concat(GroupBy);

    /// <summary>The properties that the rows must have.</summary>
    public IEnumerable<string> Required =>
        RequiresWanted && NameProperty is null ? Structure.Concat(Wanted ?? []) : Structure;
}
