namespace ConvStat.Testing;

internal enum AdjustmentMethod
{
    Holm,
    BenjaminiHochberg,
    None,
}

/// <summary>P-values that allow for testing many groups, as R's p.adjust computes them.</summary>
internal static class Adjustment
{
    public static double[] Adjust(IReadOnlyList<double> pValues, AdjustmentMethod method)
    {
        double[] adjusted = [.. pValues];
        int n = adjusted.Length;
        int[] rising = [.. Enumerable.Range(0, n).OrderBy(i => pValues[i])];
        if (method == AdjustmentMethod.Holm)
        {
            double least = 0;
            for (int k = 0; k < n; k++)
                adjusted[rising[k]] = least = Math.Min(1, Math.Max(least, (n - k) * pValues[rising[k]]));
        }
        else if (method == AdjustmentMethod.BenjaminiHochberg)
        {
            double most = 1;
            for (int k = n - 1; k >= 0; k--)
                adjusted[rising[k]] = most = Math.Min(most, (double)n / (k + 1) * pValues[rising[k]]);
        }
        return adjusted;
    }

    /// <summary>Adjusts across the groups, for each method on its own, and keeps the order.</summary>
    public static ConvolutionTestResult[] Adjust(IReadOnlyList<ConvolutionTestResult> results, AdjustmentMethod method)
    {
        var adjusted = new ConvolutionTestResult[results.Count];
        foreach (
            int[] family in Enumerable
                .Range(0, results.Count)
                .GroupBy(i => results[i].Method, (_, members) => members.ToArray())
        )
        {
            double[] pValues = Adjust([.. family.Select(i => results[i].PValue)], method);
            for (int k = 0; k < family.Length; k++)
                adjusted[family[k]] = new(results[family[k]].Data with { AdjustedPValue = pValues[k] });
        }
        return adjusted;
    }
}
