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
        NoShareFrom = 30;

    /// <summary>The share of alpha that the comparison of whole distributions leaves unused.</summary>
    public const double UsualShare = 0.5;

    /// <summary>Its share of alpha at a size.</summary>
    public static double Share(double size, double whole = UsualShare) =>
        size < LeastSize ? 0 : whole * Math.Max(0, Math.Min(1, (NoShareFrom - size) / (NoShareFrom - WholeShareUpTo)));

    /// <summary>
    /// Welch's standard error, but no less than the sides' pooled spread gives, since a small sample of rare events may
    /// show no spread of its own. The last term allows for the steps in which a mean of few values moves.
    /// </summary>
    /// <param name="welch">The variance of the difference of the means, from each sample's own spread.</param>
    /// <param name="variances">The variance of each side's values.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double StandardError(double welch, (double Left, double Right) variances, SizePair sizes, double step)
    {
        double v = sizes.Variance;
        return Math.Sqrt(Math.Max(welch, v * sizes.Null(variances.Left, variances.Right)) + v * v * step * step / 4);
    }
}
