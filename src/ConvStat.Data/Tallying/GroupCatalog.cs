using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>The groups that a tally has met, found by a row's label and period.</summary>
/// <param name="earlier">The files that were read before.</param>
internal sealed class GroupCatalog(BlockKind? kind, Period? period, TimeWindow? window, Dataset? earlier)
{
    private readonly Dictionary<string, GroupTally> byText = new(Names.Comparer);
    private readonly Memo<(GroupTally Group, long PeriodUnit)> byLabel = new();

    public List<GroupTally> Groups { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GroupTally Of(Label label, in TimeReading time)
    {
        long unit = period is { } length ? Periods.Unit(length, time.Written) : 0;
        return byLabel.TryGet(label, out var last) && last.PeriodUnit == unit
            ? last.Group
            : Find(label, unit, time.Written);
    }

    private GroupTally Find(Label label, long unit, long written)
    {
        string[] parts = period is { } length ? [.. label.Parts, Periods.Label(length, written)] : label.Parts;
        string? text = parts.Length == 0 ? null : GroupLabels.Join(parts);
        if (!byText.TryGetValue(text ?? "", out var group))
            Groups.Add(
                byText[text ?? ""] = group =
                    new(text, kind, earlier?.Find(text)) { Seen = window?.SeenIn(text) ?? TimeRanges.None }
            );
        return byLabel.Set(label, (group, unit)).Group;
    }
}
