using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Samples;

namespace ConvStat.Check.State;

/// <summary>All that a check knows about one group between runs.</summary>
/// <param name="Seen">The times whose rows have been judged, with their findings saved.</param>
internal sealed record GroupState(StoredGroup Baseline, TimeRanges Seen)
{
    /// <summary>Only this many gaps stay open for rows that arrive late, so that the state stops growing.</summary>
    private const int MostGaps = 24;

    public string? Label => Baseline.Label;

    /// <summary>The time of the first row that the last run judged. The same logs given again are judged from there again.</summary>
    public long LastStart { get; init; }

    /// <summary>The length of time that the baseline stands for. It is longer than its data's where the group was silent.</summary>
    public long Watched { get; init; }

    /// <summary>The length of time up to which the baseline takes in new data, whatever -Learn says.</summary>
    public long Learns { get; init; }

    /// <summary>The days of the total since the baseline, as <see cref="MemoryText"/>.</summary>
    public string? Totals { get; init; }

    /// <summary>The same for the failures.</summary>
    public string? Failures { get; init; }

    /// <summary>Whether it was absent from a run in which every file was read. Only such a group may be forgotten.</summary>
    public bool IsGone { get; init; }

    /// <summary>The state for a baseline that version 1.1 stored, which has nothing but samples.</summary>
    public static GroupState Of(DataGroup group) =>
        new(
            StoredGroup.Of(group.Label, group.Separate()),
            TimeRanges.Until(
                group.Separate().Max(sample => sample.Tally.Blocks is { Kind: BlockKind.Time } blocks ? blocks.Last : 0)
            )
        );

    public GroupState Having(TimeRanges judged) =>
        this with
        {
            Seen = new TimeRanges([.. Seen.All, .. judged.All]).WithGaps(MostGaps),
            LastStart = judged.All[0].From,
            IsGone = false,
        };
}
