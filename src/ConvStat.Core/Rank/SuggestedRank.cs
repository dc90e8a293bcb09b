namespace ConvStat.Rank;

/// <summary>The paper's advice to lower Wald's rank for close roots and small samples, as a rule. docs/calibration.md measures it.</summary>
internal static class SuggestedRank
{
    /// <summary>An eigenvalue counts only within this factor of the largest,</summary>
    private const double MostSpread = 10;

    /// <summary>and only if it, times the smallest sample size, is at least this.</summary>
    private const double LeastCount = 2;

    /// <param name="eigenvalues">The non-zero eigenvalues of Psi, greatest first.</param>
    /// <param name="smallestSize">0 for known distributions.</param>
    public static int For(ReadOnlySpan<double> eigenvalues, double smallestSize)
    {
        int rank = Math.Min(1, eigenvalues.Length);
        while (
            rank < eigenvalues.Length
            && eigenvalues[rank] * MostSpread >= eigenvalues[0]
            && (smallestSize == 0 || eigenvalues[rank] * smallestSize >= LeastCount)
        )
            rank++;
        return rank;
    }
}
