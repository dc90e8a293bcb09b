using ConvStat.Convolution;

namespace ConvStat.Methods.Pearson;

/// <summary>Pearson's chi-square test on the proportions of two sides' sums, without a continuity correction.</summary>
internal static class PearsonStatistic
{
    /// <summary>
    /// An infinite family has any number of cells that expect next to nothing, and each would count as a degree of
    /// freedom. So each end is pooled until it expects one observation.
    /// </summary>
    /// <returns>The last cell of the lower end, and the first of the upper.</returns>
    public static (int First, int Last) Ends(ReadOnlySpan<double> expected, double size)
    {
        int first = 0,
            last = expected.Length - 1;
        for (double above = expected[last]; last > 0 && above * size < 1; above += expected[last])
            last--;
        for (double below = expected[first]; first < last && below * size < 1; below += expected[first])
            first++;
        return (first, last);
    }

    /// <summary>Pools the ends of the comparison's cells, if it is a Fit to an infinite or a fitted family.</summary>
    public static void PoolEnds(Comparison comparison, bool unordered)
    {
        if (comparison.Fitted is null && (!comparison.Grid.IsInfinite || unordered))
            return;
        var (first, last) = Ends(comparison.RightCells, comparison.Sizes.Left);
        comparison.JoinEnds(first, last);
    }

    /// <param name="estimated">The number of parameters of the right side that were estimated from the left.</param>
    public static TestStatistic Test(
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        SizePair sizes,
        int estimated = 0
    )
    {
        double sum = 0;
        int used = 0;
        for (int c = 0; c < left.Length; c++)
        {
            if (left[c] == 0 && right[c] == 0)
                continue;
            used++;
            double expected = sizes.Null(left[c], right[c]),
                difference = left[c] - right[c];
            sum += expected > 0 ? difference * difference / expected : double.PositiveInfinity;
        }
        return used - estimated < 2
            ? TestStatistic.NothingToTest
            : TestStatistic.ChiSquared(sum / sizes.Variance, used - 1 - estimated);
    }
}
