using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Hypotheses;

namespace ConvStat.Check.Judging;

/// <summary>The part of a group's input that a run judges: what earlier runs have not seen.</summary>
/// <param name="IsStale">Whether there was nothing new, so that these are data which were judged before.</param>
/// <param name="Loss">What was lost because the samples' blocks do not begin where the last run ended, if anything was.</param>
internal sealed record NewData(DataGroup Group, Coverage Coverage, long Observations, bool IsStale, string? Loss)
{
    private const string UseSince =
        "To judge exactly the new rows, give the check's folder as -Since where they are read.";

    public static NewData Of(DataGroup group, Formula total, Baseline? baseline)
    {
        var all = group.Bind(total)[0];
        long end = Coverage.EndWithoutStrays(all);
        var coverage = Coverage.Of(all);
        bool isStale = baseline is not null && Math.Min(end, coverage.End) <= baseline.SeenUntil;
        long seen =
            baseline is null ? long.MinValue
            : !isStale ? baseline.SeenUntil
            : Math.Min(end, coverage.End) > baseline.SeenBefore ? baseline.SeenBefore
            : long.MinValue;
        if (coverage.Start > seen && coverage.End <= end)
            return new(group, coverage, all.Variables[0].Size, isStale, null);

        // A block that holds old rows too is left out, unless it is the only one with new ones.
        bool hasWholeBlock = all.During((from, _) => from > seen && from <= end) is not null;
        var kept = Dataset
            .Of(
                group
                    .Separate()
                    .Select(sample => sample.During((from, to) => (hasWholeBlock ? from : to) > seen && from <= end))
            )
            .GroupOf(group.Label);
        var now = kept.Bind(total)[0];
        coverage = Coverage.Of(now);
        string? loss =
            end < long.MaxValue
                ? "A few rows are dated far after all the others, and were left out. Check the clock of the host that wrote them."
            : !hasWholeBlock
                ? $"The input holds rows that earlier runs have seen, and the new ones could not be told apart from the last of those, which were judged again. {UseSince}"
            : all.During((from, to) => from <= seen && to > seen) is not null
                ? $"The input holds rows that earlier runs have seen. With those, the first new ones were left out, for at most {Coverage.Words(all.Variables[0].Blocks!.Width)}. {UseSince}"
            : null;
        return new(kept, coverage, now.Variables[0].Size, isStale, isStale ? null : loss);
    }
}
