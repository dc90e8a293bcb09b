using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;
using ConvStat.Testing;

namespace ConvStat.Contributions;

/// <summary>
/// Each term's contribution to percentiles of a sum. The intervals are by the delta method: a percentile moves as the
/// share below it does, times the slope of the percentiles around it (Woodruff's interval). Nothing is drawn at random.
/// </summary>
internal sealed class ContributionEstimate
{
    /// <summary>With fewer observations than this beyond a percentile, its error cannot be told.</summary>
    private const double LeastBeyond = 2;

    private static readonly Addend Nothing = new([0], [1], 0);

    private readonly SideModel sum;
    private readonly SideModel? baseline;
    private readonly Grid grid;
    private readonly RunNoise? noise;

    /// <param name="baseline">The same terms in the same order, or null to leave each term out.</param>
    /// <param name="mayBeShort">Whether the sum may be that of an episode of only a few blocks.</param>
    public ContributionEstimate(SideModel sum, SideModel? baseline, bool mayBeShort = false)
    {
        foreach (var side in new[] { sum, baseline })
            side?.RequireExact(
                "A stage's contribution",
                "Compare each stage with Test-ConvolutionEquality -Baseline, or give samples of the values themselves."
            );
        if (baseline is not null)
            (sum, baseline) = Roles.Of(sum, baseline);
        (this.sum, this.baseline) = (sum, baseline);
        SideModel[] sides = baseline is null ? [sum] : [sum, baseline];
        grid = FarOutliers.GridOf(sides, sides);
        (noise, var warnings) = BlockUse.Find(sides, method: null, mayBeShort);
        Warnings = [.. warnings, .. DataWarnings.ForFarOutliers(grid, sides)];
    }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>For each term, each percent in turn.</summary>
    public List<StageContribution> Compute(string? group, IReadOnlyList<double> percents, JobControl control) =>
        [
            .. (sum.Tree is null ? OfSum(percents, control) : OfTree(percents, control)).SelectMany(
                (term, i) =>
                {
                    control.Check((double)i / sum.Variables.Count);
                    return percents.Select(
                        (percent, p) =>
                        {
                            var (value, lower, upper) = Difference(term.Own[p], term.Other[p]);
                            return new StageContribution(
                                group,
                                sum.Variables[i].Name,
                                percent,
                                (InUnits(value)!.Value, InUnits(lower), InUnits(upper)),
                                term.Mean,
                                baseline is not null
                            );
                        }
                    );

                    decimal? InUnits(long? points) =>
                        points is { } steps ? Decimals.Trim(term.Offset + steps * term.Step) : null;
                }
            ),
        ];

    private IEnumerable<Compared> OfSum(IReadOnlyList<double> percents, JobControl control)
    {
        var tree = new SumTree(grid.Place(sum), new(control.Silent));
        tree.Update();
        Addend[] terms = tree.Side.Addends;
        Addend[]? earlier = baseline is null ? null : grid.Place(baseline).Addends;
        var own = All(new(tree.Total, 0, Nothing), terms);
        for (int i = 0; i < terms.Length; i++)
        {
            var (term, before) = (sum.Variables[i], baseline?.Variables[i]);
            var other = new SumPercentiles(tree.Without(i, out int first), first, earlier?[i] ?? Nothing);
            Addend[] otherTerms = [.. terms.Take(i), .. earlier?.Skip(i).Take(1) ?? [], .. terms.Skip(i + 1)];
            decimal offset = term.Values[0] - (before?.Values[0] ?? 0);
            yield return new(
                own,
                All(other, otherTerms),
                offset,
                grid.Step,
                (double)offset + (term.MeanAboveLeast - (before?.MeanAboveLeast ?? 0))
            );
        }

        List<Percentile> All(SumPercentiles sums, Addend[] parts) =>
            [
                .. percents.Select(percent =>
                    Linearize(sums, parts, percent / 100, threshold =>
                        ShareInfluence.Of(parts, threshold, sums.Smooth(0.75) - sums.Smooth(0.25))
                    )
                ),
            ];
    }

    /// <summary>A tree is worked out again for each variable, with that one as in the baseline, or always 0.</summary>
    private IEnumerable<Compared> OfTree(IReadOnlyList<double> percents, JobControl control)
    {
        var (whole, earlier) = grid.Ceiling is { } ceiling
            ? (sum.WithTermsAtMost(ceiling), baseline?.WithTermsAtMost(ceiling))
            : (sum, baseline);
        SideModel[] others =
        [
            .. whole.Variables.Select(
                (variable, i) =>
                    whole.With(
                        i,
                        earlier?.Variables[i] ?? variable.Mapped(_ => whole.Counts.Contains(i) ? variable.Values[0] : 0)
                    )
            ),
        ];
        var shared = Grid.Of([whole, .. others]);
        var own = All(whole);
        return others.Select(other => new Compared(own, All(other), 0, shared.Step, whole.Mean - other.Mean));

        List<Percentile> All(SideModel side)
        {
            var tree = new NodeTree(shared.Place(side), new(control.Silent));
            tree.Update();
            var sums = new SumPercentiles(tree.Total, tree.Side.Offset, Nothing);
            return
            [
                .. percents.Select(percent =>
                    Linearize(sums, tree.Side.Addends, percent / 100, threshold =>
                        Array.ConvertAll(
                            tree.CentredSlopes(0, (int)Math.Ceiling(threshold) + 1 - tree.Side.Offset),
                            slopes => slopes.ToArray()
                        )
                    )
                ),
            ];
        }
    }

    /// <param name="influencesAt">Gives, for each term, how each of its values sways the share at or below a threshold.</param>
    private Percentile Linearize(
        SumPercentiles sums,
        Addend[] terms,
        double share,
        Func<double, double[][]> influencesAt
    )
    {
        double smooth = sums.Smooth(share),
            rest = Math.Min(share, 1 - share);
        if (terms.Length == 0)
            return new(0, 0, terms, [], 0, double.PositiveInfinity);
        double[][] influences = influencesAt(smooth);
        double error = Math.Sqrt(new LinearEstimate(noise).Add(terms, influences, 1).Variance()),
            size = terms.Min(term => term.Size / term.Draws);
        double window = Math.Min(0.9 * rest, Math.Max(2 * error, 1 / size));
        return new(
            sums.Exact(share),
            smooth,
            terms,
            influences,
            (sums.Smooth(share + window) - sums.Smooth(share - window)) / (2 * window),
            size * rest
        );
    }

    private (long Value, long? Lower, long? Upper) Difference(Percentile own, Percentile other)
    {
        long value = own.Exact - other.Exact;
        double beyond = Math.Min(own.Beyond, other.Beyond);
        if (beyond < LeastBeyond)
            return (value, null, null);

        // The slope and the variance rest on the few observations beyond the percentile. Rounding outward allows for the steps.
        double variance = new LinearEstimate(noise)
            .Add(own.Terms, own.Influences, own.Slope)
            .Add(other.Terms, other.Influences, -other.Slope)
            .Variance();
        double reach =
                new StudentT(Math.Floor(Math.Min(beyond, noise?.Student.Degrees ?? 1000))).Critical(0.025)
                * Math.Sqrt(variance),
            middle = own.Smooth - other.Smooth;
        return (
            value,
            Math.Min(value, (long)Math.Floor(middle - reach + 1e-6)),
            Math.Max(value, (long)Math.Ceiling(middle + reach - 1e-6))
        );
    }

    /// <summary>The percentiles of the side as it is, and with one term changed.</summary>
    /// <param name="Offset">What the change adds beyond the difference of their grid points.</param>
    private sealed record Compared(
        List<Percentile> Own,
        List<Percentile> Other,
        decimal Offset,
        decimal Step,
        double Mean
    );

    /// <param name="Slope">How many grid points the percentile moves for a unit of share.</param>
    /// <param name="Beyond">How many observations of the smallest sample lie beyond it.</param>
    private sealed record Percentile(
        int Exact,
        double Smooth,
        Addend[] Terms,
        double[][] Influences,
        double Slope,
        double Beyond
    );
}
