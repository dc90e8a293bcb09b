using ConvStat.Numerics;

namespace ConvStat.Methods.Regularized;

/// <summary>
/// The p-value of the form, measured against the noise of the runs. That noise makes it a weighted sum of chi-squares,
/// whose far tail depends on its skew. So three moments are matched, and F allows for the noise being an estimate.
/// </summary>
internal static class BlockedTail
{
    /// <param name="rows">Each row of Z, in coordinates whose squares add up to the form. G holds their products.</param>
    /// <returns>With it the trace of G, which is what chance alone adds to the form.</returns>
    public static (double PValue, double Trace) Of(double form, double[][] rows, double degrees)
    {
        double[][] g = Array.ConvertAll(rows, row => Array.ConvertAll(rows, other => Vectors.Dot(row, other)));
        double first = 0,
            second = 0,
            third = 0;
        for (int i = 0; i < g.Length; i++)
        {
            (first, second) = (first + g[i][i], second + Vectors.Dot(g[i], g[i]));
            for (int j = 0; j < g.Length; j++)
                third += g[i][j] * Vectors.Dot(g[i], g[j]);
        }
        if (first <= 1e-12)
            return (0, first);
        double e = second * second * second / (third * third);
        return (StudentT.FisherTail(1 + (form - first) / Math.Sqrt(second * e), e, degrees * e), first);
    }
}
