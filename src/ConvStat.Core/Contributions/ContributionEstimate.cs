using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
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

    private readonly LinearModel sum;
    private readonly LinearModel? baseline;
    private readonly Grid grid;
    private readonly RunNoise? noise;

    /// <param name="baseline">The same terms in the same order, or null to leave each term out.</param>
    /// <param name="mayBeShort">Whether the sum may be that of an episode of only a few blocks.</param>
    public ContributionEstimate(LinearModel sum, LinearModel? baseline, bool mayBeShort = false)
    {
        if (baseline is not null)
            (sum, baseline) = Roles.Of(sum, baseline);
        (this.sum, this.baseline) = (sum, baseline);
        LinearModel[] sides = baseline is null ? [sum] : [sum, baseline];
        grid = FarOutliers.GridOf(sides, sides);
        (noise, var warnings) = BlockUse.Find(sides, method: null, mayBeShort);
        Warnings = [.. warnings, .. DataWarnings.ForFarOutliers(grid)];
    }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>For each term, each percent in turn.</summary>
    public List<StageContribution> Compute(string? group, IReadOnlyList<double> percents, JobControl control)
    {
        var tree = new SumTree(grid.Place(sum), new(control.Silent)).Update();
        Addend[] terms = tree.Side.Addends;
        Addend[]? earlier = baseline is null ? null : grid.Place(baseline).Addends;
        var whole = new SumPercentiles(tree.Total, 0, Nothing);
        var own = percents.Select(percent => Linearize(whole, terms, percent / 100)).ToList();
        var found = new List<StageContribution>();
        for (int i = 0; i < terms.Length; i++)
        {
            control.Check((double)i / terms.Length);
            var (term, before) = (sum.Variables[i], baseline?.Variables[i]);
            var other = new SumPercentiles(tree.Without(i, out int first), first, earlier?[i] ?? Nothing);
            Addend[] otherTerms = [.. terms.Take(i), .. earlier?.Skip(i).Take(1) ?? [], .. terms.Skip(i + 1)];
            decimal offset = term.Values[0] - (before?.Values[0] ?? 0);
            double mean = (double)offset + (term.MeanAboveLeast - (before?.MeanAboveLeast ?? 0));
            for (int p = 0; p < percents.Count; p++)
            {
                var (value, lower, upper) = Difference(own[p], Linearize(other, otherTerms, percents[p] / 100));
                found.Add(
                    new(
                        group,
                        term.Name,
                        percents[p],
                        (InUnits(value)!.Value, InUnits(lower), InUnits(upper)),
                        mean,
                        baseline is not null
                    )
                );
            }

            decimal? InUnits(long? points) => points is { } steps ? Decimals.Trim(offset + steps * grid.Step) : null;
        }
        return found;
    }

    private Percentile Linearize(SumPercentiles sums, Addend[] terms, double share)
    {
        double smooth = sums.Smooth(share),
            rest = Math.Min(share, 1 - share);
        if (terms.Length == 0)
            return new(0, 0, terms, [], 0, double.PositiveInfinity);
        double[][] influences = ShareInfluence.Of(terms, smooth, sums.Smooth(0.75) - sums.Smooth(0.25));
        double error = Math.Sqrt(new LinearEstimate(noise).Add(terms, influences, 1).Variance()),
            size = terms.Min(term => term.Size);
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
