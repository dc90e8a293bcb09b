using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;

namespace ConvStat.Testing;

/// <summary>The p-value of the question that was asked, from the whole period and from its sevenths.</summary>
internal sealed class Judgement
{
    public Judgement(MethodResult found, CumulativeGap gap, IChecks? asked, Roles roles, Grid grid, TestOptions options)
    {
        Direction[] directions = options.Direction is { } only ? [only] : [Direction.Higher, Direction.Lower];
        var checks = asked is null ? null : new CheckList(asked, gap, found.Jackknife);
        var (whole, plain) =
            checks is not null ? (checks.PValue(directions), checks.PValue(directions, plain: true))
            : options.Tolerance is { } tolerance ? (gap.PValue(tolerance), gap.PValue(tolerance, plain: true))
            : (found.Statistic.PValue, found.PlainPValue);
        PlainPValue = options.Noise is null ? null : plain;

        var episodes = options is { Noise.Runs: { Kind: not BlockKind.Cluster } runs, Tolerance: null }
            ? new EpisodeSearch(roles, runs, (double)grid.Step, options.Within ?? Allowance.None)
            : null;
        Sevenths = episodes?.Find(directions, options.Alpha);
        PValue = EpisodeTest.Combine(whole, episodes?.PValue(directions));
        if (checks is null)
            return;
        List<AllowanceCheck> ranked = [.. checks.Ranked(directions)];
        Checks = new(ranked, ranked.FindAll(check => !checks.IsInside(check, options.Alpha)), whole < options.Alpha);
        if (options.Direction is not { } direction)
            return;
        Direction[] opposite = [(Direction)(-(int)direction)];
        DiffersOtherWay = EpisodeTest.Combine(checks.PValue(opposite), episodes?.PValue(opposite)) < options.Alpha;
    }

    public double PValue { get; }

    /// <summary>That of the whole period if the rows were independent. Null without blocks.</summary>
    public double? PlainPValue { get; }

    /// <summary>Null where none stands out.</summary>
    public EpisodeFinding? Sevenths { get; }

    /// <summary>Null without an allowance or correlated terms.</summary>
    public CheckOutcome? Checks { get; }

    /// <summary>Whether the sides differ in the direction that does not count.</summary>
    public bool DiffersOtherWay { get; }
}
