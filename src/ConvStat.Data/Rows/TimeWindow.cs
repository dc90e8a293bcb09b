namespace ConvStat.Data.Rows;

/// <summary>The times that -Since and -Until keep: from the first on, and up to but not including the second.</summary>
internal sealed record TimeWindow(long Since = long.MinValue, long Until = long.MaxValue)
{
    /// <summary>For each group, the last time that a check has seen. Only later rows are kept.</summary>
    public IReadOnlyDictionary<string, long>? SeenUntil { get; init; }

    public long SinceFor(string? group) =>
        SeenUntil is not null && SeenUntil.TryGetValue(group ?? "", out long seen) ? seen + 1 : Since;
}
