namespace ConvStat.Check.Judging;

/// <summary>The period that most groups' new data cover. A group that falls well short of it has stopped, or its logs lag.</summary>
internal sealed class FleetPeriod
{
    private readonly Func<long, long?> ends;
    private readonly Func<long, long?> lengths;
    private readonly long? usualEnd;

    public FleetPeriod(IReadOnlyList<NewData> all, long now)
    {
        Now = now;
        ends = Coverage.OfMostOthers(all.Select(data => data.Coverage.End));
        lengths = Coverage.OfMostOthers(all.Select(NewLength));
        var fresh = all.Where(data => !data.IsStale).Select(data => data.Coverage.End).OrderBy(end => end).ToList();
        usualEnd = fresh.Count == 0 ? null : fresh[fresh.Count / 2];
    }

    /// <summary>The time of the run.</summary>
    public long Now { get; }

    /// <summary>Where the new data of most groups end. Null where no group has any.</summary>
    public long? End => usualEnd;

    /// <summary>The same for the groups beside one, with the length of their new data. Null where it has none beside it.</summary>
    public (long End, long Length)? OfOthers(NewData own) =>
        ends(own.Coverage.End) is { } end ? (end, lengths(NewLength(own))!.Value) : null;

    private static long NewLength(NewData data) => data.IsStale ? 0 : data.Coverage.Length;
}
