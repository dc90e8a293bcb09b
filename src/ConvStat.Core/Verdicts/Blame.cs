using ConvStat.Hypotheses;

namespace ConvStat.Verdicts;

/// <summary>Where a sum differs from its baseline, the one term that accounts for most of the change in its mean.</summary>
internal static class Blame
{
    public static string? Describe(Evidence found)
    {
        var (now, before) = (found.Roles.Left.Variables, found.Roles.Right.Variables);
        if (!found.Roles.Right.IsBaseline || now.Count < 2 || now.Count != before.Count)
            return null;
        var changes = now.Join(
                before,
                term => term.Name,
                term => term.Name,
                (term, earlier) =>
                    (term.Name, Now: Mean(term), Before: Mean(earlier), Error: Math.Sqrt(Noise(term) + Noise(earlier))),
                Names.Comparer
            )
            .ToList();
        if (changes.Count != now.Count)
            return null;

        // Within its own noise, a term takes none of the blame.
        var most = changes.OrderByDescending(Beyond).First();
        return
            Beyond(most) > most.Error
            && Beyond(most) >= 0.7 * changes.Sum(Beyond)
            && (most.Now - most.Before) / found.MeanExcess >= 0.5
            ? $"{most.Name} accounts for most of it: its mean went from {Evidence.Amount(most.Before)} to {Evidence.Amount(most.Now)}."
            : null;

        static double Beyond((string Name, double Now, double Before, double Error) term) =>
            Math.Max(0, Math.Abs(term.Now - term.Before) - 2 * term.Error);
    }

    private static double Mean(Variable term) => (double)term.Values[0] + term.MeanAboveLeast;

    private static double Noise(Variable term) => term.CentralMoment(2) / term.Size;
}
