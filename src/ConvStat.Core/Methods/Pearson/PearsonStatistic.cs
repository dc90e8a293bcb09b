using ConvStat.Convolution;

namespace ConvStat.Methods.Pearson;

/// <summary>Pearson's chi-square test on the proportions of two sides' sums, without a continuity correction.</summary>
internal static class PearsonStatistic
{
    public static TestStatistic Test(ReadOnlySpan<double> left, ReadOnlySpan<double> right, SizePair sizes)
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
        return used < 2 ? TestStatistic.NothingToTest : TestStatistic.ChiSquared(sum / sizes.Variance, used - 1);
    }
}
