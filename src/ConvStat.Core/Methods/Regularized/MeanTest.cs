using System.Runtime.CompilerServices;
using ConvStat.Convolution;

namespace ConvStat.Methods.Regularized;

/// <summary>
/// The rules of the test of the means, which the tests and the simulation share. On small samples the default method
/// uses only about half of its alpha, and this test gets the rest.
/// </summary>
internal static class MeanTest
{
    /// <summary>Two observations say too little about their own spread.</summary>
    private const int LeastSize = 3;

    /// <summary>The test has its whole share up to the first size, and none from the second on.</summary>
    private const double WholeShareUpTo = 15,
        NoShareFrom = 60;

    /// <summary>Fewer rare values than this say little about how often they come.</summary>
    private const double FewEvents = 10;

    /// <summary>The share of alpha that the comparison of whole distributions leaves unused.</summary>
    public const double UsualShare = 0.6;

    /// <summary>Its share of alpha at a size.</summary>
    public static double Share(double size, double whole = UsualShare) =>
        size < LeastSize ? 0 : whole * Math.Max(0, Math.Min(1, (NoShareFrom - size) / (NoShareFrom - WholeShareUpTo)));

    /// <summary>Whether a sample has too few values beside its commonest one to show how far they spread.</summary>
    public static bool IsSparse(double size, double commonest) => size - commonest < Math.Min(FewEvents, size / 4);

    /// <summary>
    /// Welch's variance of the difference, raised where a small sample may have missed its rare values. Under the null
    /// both sides have the same spread, so the narrower one borrows from the other. The last term allows for the steps
    /// in which a mean of few values moves.
    /// </summary>
    /// <param name="welch">The variance of the difference of the means, from each sample's own spread.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double GuardedVariance(double welch, SideSpread left, SideSpread right, SizePair sizes, double step)
    {
        double borrowed =
            left.Noise
            + right.Noise
            + Borrowed(left, sizes.Left, right, sizes.Right)
            + (sizes.IsFit ? 0 : Borrowed(right, sizes.Right, left, sizes.Left));
        return Math.Max(welch, borrowed) + Math.Pow(sizes.Variance * step, 2) / 4;
    }

    /// <summary>Spread that a side lacks is put down to its smallest sample. Spread that it has to spare is taken from all.</summary>
    /// <param name="otherSize">0 for a known side.</param>
    private static double Borrowed(SideSpread own, double size, SideSpread other, double otherSize)
    {
        double trust = otherSize == 0 ? 1 : other.Size(otherSize) / (other.Size(otherSize) + size),
            lack = trust * (other.Variance - own.Variance);
        return lack / (lack > 0 ? size : own.Size(size));
    }
}

/// <param name="Variance">That of a side's values.</param>
/// <param name="Noise">That of its mean.</param>
internal readonly record struct SideSpread(double Variance, double Noise)
{
    /// <summary>The size of one sample that would give the mean as well.</summary>
    public double Size(double smallest) => Noise > 1e-14 * Variance && Variance > 0 ? Variance / Noise : smallest;
}
