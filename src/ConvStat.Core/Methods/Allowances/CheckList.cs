using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Methods.Allowances;

/// <summary>The checks of one test, judged together.</summary>
internal sealed class CheckList
{
    private readonly List<AllowanceCheck> all;
    private readonly int looks;
    private readonly StudentT student;

    public CheckList(IChecks checks, CumulativeGap gap, Jackknife? jackknife)
    {
        (all, looks, student) = (checks.Make(gap), checks.Looks, jackknife?.Noise.Student ?? StudentT.Normal);
        for (int i = 0; jackknife is not null && i < all.Count; i++)
            all[i] = all[i] with { BlockVariance = jackknife.MeasureVariances[i] };
    }

    /// <returns>Null where the options ask for none.</returns>
    public static IChecks? For(Comparison comparison, Roles roles, TestOptions options) =>
        options.Correlated ? new PartChecks(comparison, roles, options.Within ?? Allowance.None)
        : options.Within is { } within ? new PercentileChecks(comparison, roles, within, options.Percents)
        : null;

    /// <summary>The checks of some directions, the highest score first.</summary>
    public IEnumerable<AllowanceCheck> Ranked(Direction[] directions) =>
        Of(directions).OrderByDescending(check => check.Score);

    /// <param name="plain">Take the rows as independent, whatever their blocks.</param>
    public double PValue(Direction[] directions, bool plain = false) =>
        Math.Min(
            1,
            looks
                * directions.Length
                * (plain ? StudentT.Normal : student).Tail(
                    Of(directions).Max(check => plain ? check.PlainScore : check.Score)
                )
        );

    /// <summary>Whether a check shows the subject to lie inside the allowance.</summary>
    public bool IsInside(AllowanceCheck check, double alpha) => student.Tail(-check.Score) < alpha;

    private IEnumerable<AllowanceCheck> Of(Direction[] directions) =>
        all.Where(check => Array.IndexOf(directions, check.Direction) >= 0);
}

/// <summary>What the checks that count have shown.</summary>
/// <param name="Ranked">All of them, the highest score first.</param>
/// <param name="Open">Those that do not show the subject to lie inside the allowance.</param>
/// <param name="AnyIsBeyond">Whether the first shows it to lie beyond.</param>
internal sealed record CheckOutcome(List<AllowanceCheck> Ranked, List<AllowanceCheck> Open, bool AnyIsBeyond);
