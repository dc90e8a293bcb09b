using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Hypotheses;

namespace ConvStat.Check.Judging;

/// <summary>The part of a group's input that a run judges: what earlier runs have not seen.</summary>
/// <param name="Ranges">The times at which it has rows.</param>
/// <param name="IsStale">Whether there was nothing new, so that these are data which were judged before.</param>
internal sealed record NewData(DataGroup Group, Coverage Coverage, TimeRanges Ranges, long Observations, bool IsStale)
{
    /// <summary>A block that was seen but for this many of its rows, going by their usual pace, has lost nothing worth a word.</summary>
    private const double FewRows = 5;

    /// <summary>What was left out, or judged again.</summary>
    public Remark? Remark { get; private init; }

    public static NewData Of(DataGroup group, Formula total, GroupState? state)
    {
        var all = group.Bind(total)[0];
        var (end, seen, blocks) = (
            Coverage.EndWithoutStrays(all),
            state?.Seen ?? TimeRanges.None,
            all.Variables[0].Blocks!
        );
        var coverage = Coverage.Of(all);
        if (coverage.Start > seen.End && coverage.End <= end)
            return Of(group, all, isStale: false);

        // A block that is mostly old counts only where no other is new.
        Func<long, long, bool>[] choices =
        [
            (from, to) => from <= end && seen.ShareOf(from, to) < 0.5,
            (from, to) => from <= end && to > seen.End,
            (from, to) => from <= end && to >= state!.LastStart,
            (_, _) => true,
        ];
        int choice = Array.FindIndex(choices, keeps =>
            all.Variables.All(variable =>
                variable.Blocks!.Blocks.Any(block => variable.Blocks.Held(block) is var (from, to) && keeps(from, to))
            )
        );
        var kept = During(group, choices[choice]);
        bool isBlurred =
            choice < 2
            && blocks.Blocks.Any(block =>
                blocks.Held(block) is var (from, to)
                && seen.ShareOf(from, to) is var share
                && block.Size * Math.Min(share, 1 - share) > FewRows
            );
        return Of(kept, kept.Bind(total)[0], isStale: choice >= 2) with
        {
            Remark =
                end < long.MaxValue
                    ? new(
                        RemarkKind.Caution,
                        "A few rows are dated far after all the others, and were left out. Check the clock of the host that wrote them."
                    )
                : isBlurred
                    ? new(
                        RemarkKind.Warning,
                        $"The input holds rows that earlier runs have seen, and the new ones could be told from them only to the nearest {Coverage.Words(blocks.Width)}. To judge exactly the new rows, give the check's folder as -Since where they are read."
                    )
                : null,
        };
    }

    public static DataGroup During(DataGroup group, Func<long, long, bool> keeps) =>
        Dataset.Of(group.Separate().Select(sample => sample.During(keeps))).GroupOf(group.Label);

    /// <summary>The part from a time on, where that holds every variable of the total.</summary>
    public NewData From(long time, Formula total) =>
        time > Coverage.Start
        && Group.Bind(total)[0].During((from, _) => from >= time) is not null
        && During(Group, (from, _) => from >= time) is var kept
            ? Of(kept, kept.Bind(total)[0], IsStale)
            : this;

    private static NewData Of(DataGroup group, SideModel total, bool isStale) =>
        new(group, Coverage.Of(total), Coverage.Ranges(total), total.Variables[0].Size, isStale);
}
