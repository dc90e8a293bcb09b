namespace ConvStat.Data.Rows;

/// <summary>The times that -Since and -Until keep: from the first on, and up to but not including the second.</summary>
internal sealed record TimeWindow(long Since = long.MinValue, long Until = long.MaxValue)
{
    /// <summary>For each group, the times whose rows a check has judged. Only other rows are kept.</summary>
    public IReadOnlyDictionary<string, TimeRanges>? Seen { get; init; }

    public TimeRanges SeenIn(string? group) =>
        Seen is not null && Seen.TryGetValue(group ?? "", out var seen) ? seen : TimeRanges.None;
}
