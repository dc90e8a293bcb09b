using ConvStat.Criteria;
using ConvStat.Findings;

namespace ConvStat.Patterns;

/// <summary>The usual ways in which counts depart from a family that was fitted to them.</summary>
internal static class FamilyPatterns
{
    /// <summary>Each step brings the share of extra zeros closer to its estimate. Words need only a few digits of it.</summary>
    private const int Steps = 30;

    /// <param name="evidence">Holds a spread where the test of dispersion rejects.</param>
    public static Finding? Describe(SideEstimates sides, List<Fact> evidence)
    {
        if (sides.Comparison.Fitted is not { } fitted)
            return null;
        var (own, other) = (sides.Roles.Left.Variance, sides.Roles.Right.Variance);
        if (ExcessZeros(sides, fitted, own - other) is { } zeros)
            return Finding.Of(FindingKind.Zeros, zeros, new LikelyCause(Cause.ExcessZeros));

        // The variance of normal values has this error. A sample's own fourth moment would hide a wide spread.
        double error = other * Math.Sqrt(2 * sides.DesignEffect * sides.Comparison.Sizes.Variance);
        return !evidence.OfType<SpreadShift>().Any() && Math.Abs(own - other) <= Thresholds.ClearSpread * error
            ? null
            : Finding.Of(
                FindingKind.Spread,
                new SpreadShift(Math.Sqrt(own), Math.Sqrt(other), MeansAgree: false),
                new LikelyCause(CauseOf(own, other))
            );
    }

    public static Cause CauseOf(double variance, double fittedVariance) =>
        variance > fittedVariance ? Cause.WiderThanFamily : Cause.NarrowerThanFamily;

    /// <summary>A wide spread brings more zeros too. So they are named only where they alone explain most of that spread.</summary>
    private static Peak? ExcessZeros(SideEstimates sides, FamilyEstimates fitted, double extraVariance)
    {
        var (seen, expected) = (Zeros(sides.SubjectPoints), Zeros(sides.ReferencePoints));
        if (
            seen - expected
            <= Thresholds.ClearSpread
                * Math.Sqrt(sides.DesignEffect * sides.Comparison.Sizes.Variance * expected * (1 - expected))
        )
            return null;

        // Counts that are merely spread out have as many zeros as a negative binomial with their mean and variance.
        double mean = sides.Roles.Left.Mean,
            variance = sides.Roles.Left.Variance;
        double ofSpread =
            fitted.Trials is null && variance > mean ? Math.Pow(mean / variance, mean * mean / (variance - mean)) : 0;
        if (
            seen - ofSpread
            <= Thresholds.ZerosBeyondSpread * Math.Sqrt(sides.Comparison.Sizes.Variance * ofSpread * (1 - ofSpread))
        )
            return null;

        // The family is fitted again, beside a share of observations that are 0 in any case.
        var (extra, rest) = (0.0, fitted.Distribution());
        for (int step = 0; step < Steps; step++)
        {
            double chance = rest.Values[0] == 0 ? rest.Probabilities[0] : 0;
            extra = Math.Max(0, (seen - chance) / (1 - chance));
            rest = fitted.WithMean(fitted.Mean / (1 - extra)).Distribution();
        }

        double explained = (1 - extra) * (rest.Variance + extra * rest.Mean * rest.Mean) - sides.Roles.Right.Variance;
        return explained >= Thresholds.MostForZeros * extraVariance ? new(0, seen, expected) : null;

        double Zeros(double[] points) => sides.Comparison.Grid.Origin == 0 ? points[0] : 0;
    }
}
