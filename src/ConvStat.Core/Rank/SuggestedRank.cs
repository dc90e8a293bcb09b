namespace ConvStat.Rank;

/// <summary>The paper's advice to lower Wald's rank for close roots and small samples, as a rule. docs/calibration.md measures it.</summary>
/// <param name="MostSpread">An eigenvalue counts only within this factor of the largest.</param>
/// <param name="LeastCount">And only if it, times the smallest sample size, is at least this.</param>
internal readonly record struct SuggestedRank(double MostSpread, double LeastCount)
{
    public static SuggestedRank Rule => new(10, 2);

    /// <param name="eigenvalues">The non-zero eigenvalues of Psi, greatest first.</param>
    /// <param name="smallestSize">0 for known distributions.</param>
    public int For(ReadOnlySpan<double> eigenvalues, double smallestSize)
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
