using ConvStat.Convolution;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Methods.Regularized;

/// <summary>
/// A count that expects only a few events has a far longer tail than a chi-square: five errors where one is expected have
/// a chance of 0.0036, not 0.00016. Where each side is one variable the counts' exact distributions are known, so the part
/// of the form that rare cells give is shrunk to what their exact tails warrant.
/// </summary>
internal static class RareEvents
{
    /// <summary>A cell is rare below this share, or wherever another holds <see cref="Dominant"/>.</summary>
    public const double RareShare = 0.02;

    public const double Dominant = 0.8;

    /// <summary>With more expected events than this, the normal tail is close enough.</summary>
    public const double MostExpected = 100;

    /// <summary>Each further common cell dilutes the rare ones, so this much more of their part is left as it is.</summary>
    public const double KeptPerCommonCell = 4;

    public static bool Applies(Side left, Side right) => left.IsOneVariable && right.IsOneVariable;

    /// <summary>The factor, at most 1, by which to multiply the form.</summary>
    public static double Shrinkage(Comparison comparison, ReadOnlySpan<double> nullCells)
    {
        var sizes = comparison.Sizes;
        double v = sizes.Variance,
            greatest = 0,
            rareMass = 0,
            rare = 0,
            common = 0;
        foreach (double mass in nullCells)
            greatest = Math.Max(greatest, mass);
        int commonCells = 0;
        for (int c = 0; c < nullCells.Length; c++)
        {
            double part = Part(comparison.Difference[c], nullCells[c], v);
            if (IsRare(nullCells[c]))
                (rareMass, rare) = (rareMass + nullCells[c], rare + part);
            else
                (commonCells, common) = (commonCells + 1, common + (nullCells[c] < Dominant ? part : 0));
        }
        double kept = Math.Max(common, KeptPerCommonCell * (commonCells - 1));
        if (rare <= kept || rareMass > 1 - Dominant + 1e-12)
            return 1;

        // The count is that of the smaller sample, whose few events make the tail long.
        var counted = sizes.Smallest == sizes.Left ? comparison.LeftCells : comparison.RightCells;
        double shrunk = 0;
        for (int c = 0; c < nullCells.Length; c++)
        {
            if (!IsRare(nullCells[c]) || comparison.Difference[c] == 0)
                continue;
            double score = ExactTail.SquaredScore(
                Math.Round(counted[c] * sizes.Smallest),
                sizes.Smallest,
                sizes.IsFit ? 0 : Math.Max(sizes.Left, sizes.Right),
                nullCells[c]
            );
            shrunk += Part(
                Math.Min(Math.Abs(comparison.Difference[c]), Math.Sqrt(score * comparison.Covariance[c, c])),
                nullCells[c],
                v
            );
        }
        return (Math.Max(shrunk, kept) + common) / (rare + common);

        bool IsRare(double mass) =>
            mass > 0
            && (mass < RareShare || (greatest >= Dominant && mass < greatest))
            && mass * sizes.Smallest < MostExpected;
    }

    /// <summary>About what one cell adds to the form.</summary>
    private static double Part(double difference, double mass, double v) =>
        difference * difference / ((1 + RegularizedForm.Ridge) * v * mass + v * v);
}
