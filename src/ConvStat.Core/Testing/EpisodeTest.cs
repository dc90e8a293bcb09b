using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Testing;

/// <summary>
/// Judges each seventh of the period alone, by its mean. To the jackknife, a change that covers part of the period looks
/// like one long burst, so the larger it is, the better it hides there.
/// </summary>
/// <param name="step">The data's least step, which is the unit of the floor under each variance.</param>
internal sealed class EpisodeTest(Stretches stretches, double step, Allowance allowance)
{
    /// <summary>The share of alpha that goes to the sevenths. The rest goes to the whole period.</summary>
    private const double Share = 0.2;

    private readonly StudentT student = new(stretches.Degrees);

    /// <summary>The p-value of the whole period and its sevenths together.</summary>
    public static double Combine(double whole, double? episode) =>
        episode is { } p ? Math.Min(1, Math.Min(whole / (1 - Share), p / Share)) : whole;

    public double PValue(Direction[] directions) =>
        Math.Min(1, directions.Length * stretches.Sevenths.Count * student.Tail(directions.Max(BestScore)));

    /// <summary>The sevenths that stand out, from the first to the last.</summary>
    /// <returns>Null where none does. No range where they all do, or the others are not much lower.</returns>
    public (int Sign, (int First, int Last)? Range)? Find(Direction[] directions, double alpha)
    {
        if (PValue(directions) >= Share * alpha)
            return null;
        var (all, sign) = (stretches.Sevenths, (int)directions.OrderByDescending(BestScore).First());
        double strict = Math.Min(BestScore((Direction)sign), student.Critical(alpha / directions.Length / all.Count)),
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

    private double BestScore(Direction direction) => stretches.Sevenths.Max(each => Score(each, (int)direction));

    private double Score(Stretch each, int sign) =>
        (sign * each.Excess - allowance.Room(each.Level)) / Math.Sqrt(each.Variance + 1e-12 * step * step);
}
