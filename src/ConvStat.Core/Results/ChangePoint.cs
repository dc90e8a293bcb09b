namespace ConvStat;

/// <summary>One change in a history.</summary>
public sealed class ChangePoint
{
    internal ChangePoint(
        string? group,
        (DateTime? Time, long? Row) place,
        (double Before, double After) values,
        string? unit,
        double pValue,
        string finding
    )
    {
        (Group, Unit, PValue, Finding) = (group, unit, pValue, finding);
        (Time, Row) = place;
        (Before, After) = values;
    }

    public string? Group { get; }

    /// <summary>The first time after the change, in UTC. Null for rows that are in order and have no times.</summary>
    public DateTime? Time { get; }

    /// <summary>The place of the first row after the change among its group's rows, from 1. Null for rows with times.</summary>
    public long? Row { get; }

    /// <summary>The typical value since the change before it, or since the start.</summary>
    public double Before { get; }

    /// <summary>The typical value up to the next change, or up to the end.</summary>
    public double After { get; }

    public double? ChangePercent => Percent(Before, After);

    public string? Unit { get; }

    /// <summary>It allows for the search, and for the other groups.</summary>
    public double PValue { get; }

    /// <summary>The change in words.</summary>
    public string Finding { get; }

    /// <summary>The group's whole history, for a chart. A change that was stored has none.</summary>
    internal IReadOnlyList<(long Key, double Value)> Series { get; init; } = [];

    internal static double? Percent(double? before, double? after) =>
        before is not (null or 0) && after is not null
            ? Math.Round(100 * (after.Value - before.Value) / Math.Abs(before.Value), 1) + 0.0
            : null;

    public override string ToString() => Group is null ? Finding : $"{Group}: {Finding}";
}
