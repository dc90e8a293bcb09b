using ConvStat.Numerics;

namespace ConvStat.Testing;

/// <summary>
/// Judges each seventh of the period alone, by its mean. To the jackknife, a change that covers part of the period looks
/// like one long burst, so the larger it is, the better it hides there.
/// </summary>
/// <param name="step">The data's least step, which is the unit of the floor under each variance.</param>
/// <param name="room">How far a mean may lie from the reference's, given that one.</param>
internal sealed class EpisodeTest(Stretches stretches, double step, Func<double, double> room)
{
    /// <summary>The share of alpha that goes to the sevenths. The rest goes to the whole period.</summary>
    private const double Share = 0.2;

    private readonly StudentT student = new(stretches.Degrees);

    /// <summary>The p-value of the whole period and its sevenths together.</summary>
    public static double Combine(double whole, double? episode) =>
        episode is { } p ? Math.Min(1, Math.Min(whole / (1 - Share), p / Share)) : whole;

    /// <param name="signs">1 to look for a higher subject, and -1 for a lower one.</param>
    public double PValue(int[] signs) =>
        Math.Min(1, signs.Length * stretches.Sevenths.Count * student.Tail(signs.Max(BestScore)));

    /// <summary>The sevenths that stand out, from the first to the last.</summary>
    /// <returns>Null where none does. No range where they all do, or the others are not much lower.</returns>
    public (int Sign, (int First, int Last)? Range)? Find(int[] signs, double alpha)
    {
        if (PValue(signs) >= alpha)
            return null;
        var (all, sign) = (stretches.Sevenths, signs.OrderByDescending(BestScore).First());
        double strict = Math.Min(BestScore(sign), student.Critical(alpha / signs.Length / all.Count)),
            lenient = student.Critical(0.025);
        int first = all.FindIndex(each => Score(each, sign) >= strict),
            last = all.FindLastIndex(each => Score(each, sign) >= strict);

        // Once there is an episode, its neighbours need less proof to belong to it.
        double height = all.Where(each => Score(each, sign) >= strict).Min(each => sign * each.Excess);
        while (first > 0 && Belongs(all[first - 1]))
            first--;
        while (last < all.Count - 1 && Belongs(all[last + 1]))
            last++;
        var others = all.Where((each, i) => i < first || i > last || !Belongs(each)).ToList();
        return (
            sign,
            others.Count == 0 || others.Average(each => sign * each.Excess) >= height / 2 ? null : (first, last)
        );

        bool Belongs(Stretch each) =>
            Score(each, sign) >= Math.Min(strict, lenient) || sign * each.Excess >= height / 2;
    }

    private double BestScore(int sign) => stretches.Sevenths.Max(each => Score(each, sign));

    private double Score(Stretch each, int sign) =>
        (sign * each.Excess - room(each.Level)) / Math.Sqrt(each.Variance + 1e-12 * step * step);
}
