using ConvStat.Hypotheses;

namespace ConvStat.Findings;

/// <summary>How one term's mean has changed since the baseline.</summary>
/// <param name="Before">Null where only the change is known.</param>
/// <param name="Error">The standard error of the change.</param>
internal sealed record StageChange(string Stage, double Change, double? Before = null, double Error = 0);

/// <summary>The one rule for which stage a change is blamed on.</summary>
internal static class Blame
{
    /// <param name="excess">The change to explain. A stage that moved the other way is never blamed.</param>
    /// <returns>Null where no one stage stands out.</returns>
    public static Fact? Of(IReadOnlyList<StageChange> changes, double excess)
    {
        if (changes.Count == 0 || excess == 0)
            return null;
        var most = changes.OrderByDescending(BeyondNoise).First();
        double share = most.Change / excess;
        if (
            BeyondNoise(most) > most.Error
            && BeyondNoise(most) >= Thresholds.Most * changes.Sum(BeyondNoise)
            && share >= Thresholds.BlamedShare
        )
            return new StageToBlame(most);
        return
            changes.Sum(each => Math.Sign(excess) * each.Change + 2 * each.Error)
            < Thresholds.OutsideShare * Math.Abs(excess)
            ? new OutsideStages()
            : null;

        double BeyondNoise(StageChange each) => Math.Max(0, Math.Sign(excess) * each.Change - 2 * each.Error);
    }

    /// <summary>The change of each term that a side shares with its baseline.</summary>
    public static List<StageChange> Changes(SideModel now, SideModel before) =>
        [
            .. now.Variables.Join(
                before.Variables,
                term => term.Name,
                term => term.Name,
                (term, earlier) =>
                    before.Tree is null
                        ? new StageChange(
                            term.Name,
                            Mean(term) - Mean(earlier),
                            Mean(earlier),
                            Math.Sqrt(Noise(term) + Noise(earlier))
                        )
                        : InTree(
                            before,
                            Names.IndexOf([.. before.Variables.Select(each => each.Name)], earlier.Name),
                            term
                        ),
                Names.Comparer
            ),
        ];

    /// <summary>In a tree, a variable's part is what it alone does to the side's mean. A slower stage may be hidden by a parallel one.</summary>
    private static StageChange InTree(SideModel before, int index, Variable term)
    {
        var changed = before.With(index, term);
        double noise = Noise(changed.Influences.Variables[index]) + Noise(before.Influences.Variables[index]);
        return new(term.Name, changed.Mean - before.Mean, Error: Math.Sqrt(noise));
    }

    private static double Mean(Variable term) => (double)term.Values[0] + term.MeanAboveLeast;

    private static double Noise(Variable term) => term.CentralMoment(2) / term.Size;
}
