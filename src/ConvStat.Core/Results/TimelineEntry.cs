namespace ConvStat;

/// <summary>A stretch of time, and each side's mean in it.</summary>
public sealed class TimelineEntry
{
    internal TimelineEntry(DateTime from, DateTime to, double? left, double? right) =>
        (From, To, Left, Right) = (from, to, left, right);

    /// <summary>In UTC.</summary>
    public DateTime From { get; }

    /// <summary>In UTC.</summary>
    public DateTime To { get; }

    /// <summary>Null where one of the side's variables has no observation in the stretch.</summary>
    public double? Left { get; }

    /// <inheritdoc cref="Left"/>
    public double? Right { get; }

    public override string ToString() => $"{TextFormat.Time(From)}: {Mean(Left)} against {Mean(Right)}";

    private static string Mean(double? mean) => mean is { } value ? TextFormat.Number(value) : "none";
}
