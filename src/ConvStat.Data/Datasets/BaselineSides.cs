using ConvStat.Data.Values;
using ConvStat.Hypotheses;

namespace ConvStat.Data.Datasets;

/// <summary>Pairs each group with the same group of an earlier dataset. What only one of them has is a fault, never passed over.</summary>
internal static class BaselineSides
{
    /// <param name="left">Null to test each variable against its namesake.</param>
    public static List<GroupSides> Of(Dataset data, Dataset baseline, string[]? left, string[]? right)
    {
        var sides = new List<GroupSides>();
        var (periods, used) = (
            baseline.Groups.ToLookup(group => Periods.WithoutPeriod(group.Label), Names.Comparer!),
            new HashSet<DataGroup>()
        );
        var joined = new Dataset();
        var pairs = data.Groups.ConvertAll(group => (Now: group, Before: Earlier(group.Label)));
        var matched = pairs.FindAll(pair => pair.Before is not null);
        if (left is not null)
        {
            var (now, before) = (
                GroupSides.Parse(left, data.VariableNames, data.Advice),
                GroupSides.Parse(right ?? left, baseline.VariableNames, "Those are the baseline's.")
            );
            sides.AddRange(matched.Select(pair => Pair(pair.Now, pair.Before!, now, before)));
        }
        else
        {
            var order = data
                .VariableNames.Union(baseline.VariableNames, Names.Comparer)
                .Select((name, i) => (name, i))
                .ToDictionary(each => each.name, each => each.i, Names.Comparer);
            sides.AddRange(
                from pair in matched
                from name in pair.Now.VariableNames.Union(pair.Before!.VariableNames, Names.Comparer)
                orderby order[name]
                select Pair(pair.Now, pair.Before!, Formula.SumOf([name]), Formula.SumOf([name])) with
                {
                    Variable = name,
                }
            );
        }

        sides.AddRange(
            pairs
                .Where(pair => pair.Before is null)
                .Select(pair =>
                    Unmatched(
                        pair.Now,
                        "The baseline has no such group, so it was not tested. Save a new baseline that has it."
                    )
                )
        );
        sides.AddRange(
            baseline
                .Groups.Where(group => group.Label is not null && !used.Contains(group))
                .Select(group =>
                    Unmatched(
                        group,
                        "Only the baseline has this group, so it was not tested. Find out why it has no data, or save a new baseline without it."
                    )
                )
        );
        return sides;

        // One period of a group has the same period for its baseline if there is one, and otherwise all of that group.
        DataGroup? Earlier(string? label)
        {
            string? whole = Periods.WithoutPeriod(label);
            if ((baseline.Find(label) ?? (whole is null ? null : baseline.Find(whole))) is { } same)
            {
                used.Add(same);
                return same;
            }
            if (whole is null || !periods.Contains(whole))
                return baseline.Find(null);
            foreach (var period in joined.Find(whole) is null ? periods[whole] : [])
            {
                used.Add(period);
                joined.GroupOf(whole).Add(period);
            }
            return joined.Find(whole);
        }
    }

    private static GroupSides Pair(DataGroup now, DataGroup before, Formula left, Formula right) => new(now.Label, () =>
        {
            var current = now.Bind(left)[0];
            try
            {
                return [current, before.Bind(right)[0].AsBaseline()];
            }
            catch (ConvStatException fault)
            {
                throw fault.In("In the baseline");
            }
        });

    private static GroupSides Unmatched(DataGroup group, string message) =>
        new(group.Label, () => throw new ConvStatException(ErrorId.GroupNotMatched, message));
}
