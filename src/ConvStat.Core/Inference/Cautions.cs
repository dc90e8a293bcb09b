using ConvStat.Hypotheses;

namespace ConvStat.Inference;

/// <summary>The warnings of the tests. Their words hold no figure of one group, so many groups can share one.</summary>
internal static class Cautions
{
    public const string Sparse = "The data are sparse, so the p-value is rough. More observations would firm it up.";

    public const string SparseTuples =
        "The data are sparse, so the p-value is rough. Use -Permutations 9999 for a reliable one.";

    public const string NothingVaries = "Fewer than two of the variables vary, so there is nothing to test.";

    public const string AsPublished =
        "-AsPublished uses Corollary 4 as printed, whose false-alarm rate can be far from alpha. Use it only to compare with the paper.";

    public const string TableIgnoresBins =
        "Pearson's test of independence uses the table of tuples, so -BinWidth changes only the cells that are shown.";

    public const string WaldFallsBack =
        "Nothing varies within a side, so Wald has no covariance and the result is Pearson's. " + UseDefault;

    private const string UseDefault = "The default method, Regularized, is safer here.";

    public static IEnumerable<string> ForWald(WaldForm form, int? rank)
    {
        int used = Math.Min(rank ?? form.NumericRank, form.NumericRank);
        var faults = new List<string>();
        if (rank > form.NumericRank)
            faults.Add("The covariance has a lower rank than -Rank, so Wald's p-value is too large.");
        if (used > 0 && form.Eigenvalues[0] > 1000 * form.Eigenvalues[used - 1])
            faults.Add(
                "The covariance's eigenvalues span more than a factor of 1,000, so Wald may raise a false alarm."
            );
        if (used > 0 && used < form.NumericRank && form.Eigenvalues[used] > (1 - 1e-9) * form.Eigenvalues[used - 1])
            faults.Add("-Rank cuts between equal eigenvalues, so Wald's statistic is one of many possible.");
        if (form.IsPartlyBlind)
            faults.Add("Part of the difference lies outside the range of the covariance, where Wald is blind to it.");
        return faults.Select(fault => $"{fault} {UseDefault}");
    }

    public static string ThinCell(Method method) =>
        $"A cell expects fewer than one observation, so {method}'s p-value is unreliable. {UseDefault}";

    /// <summary>Names the sums that the data reach and the expected distribution rules out, if there are any.</summary>
    public static IEnumerable<string> ForRuledOutSums(Comparison comparison, bool slight)
    {
        string sums = Words.List(
            Enumerable
                .Range(0, comparison.Grid.Length)
                .Where(point => comparison.LeftPoints[point] > 0 && comparison.RightPoints[point] == 0)
                .Select(point => Words.Of(comparison.Grid.ValueAt(point))),
            8
        );
        if (sums.Length == 0)
            yield break;
        yield return $"The data can add up to sums that the expected distribution rules out: {sums}. "
            + (slight ? "They are rare enough to be a rounded-off tail. " : "")
            + "If its last value means 'or more', use -OpenEnded.";
    }

    /// <summary>No method uses the order of the cells, so all can miss a plain shift in data that are spread thinly.</summary>
    public static IEnumerable<string> ForMissedShift(Comparison comparison)
    {
        var (left, right) = (Moments(comparison.LeftPoints), Moments(comparison.RightPoints));
        double error = Math.Sqrt(Math.Max(left.Variance, right.Variance) * comparison.Sizes.Variance);
        if (comparison.Sizes.Smallest >= 5 && Math.Abs(left.Mean - right.Mean) > 4 * error + 1e-9)
            yield return "The means of the sides are far apart, yet the test did not reject: it compares cell by cell, and these data are spread too thinly. "
                + "Pool them with a larger -BinWidth.";

        static (double Mean, double Variance) Moments(double[] points)
        {
            double mean = points.Select((mass, point) => mass * point).Sum();
            return (mean, points.Select((mass, point) => mass * (point - mean) * (point - mean)).Sum());
        }
    }

    public static IEnumerable<string> ForCorrelatedTerms(IReadOnlyList<LinearModel> sides)
    {
        var samples = sides.SelectMany(side => side.Samples).ToList();
        string pairs = Words.List(
            samples.SelectMany(
                (a, i) =>
                    samples
                        .Skip(i + 1)
                        .Where(b => a.Group == b.Group && a.CorrelatedWith.Contains(b.Name, Names.Comparer))
                        .Select(b => $"{a.Name} with {b.Name}")
            ),
            3
        );
        if (pairs.Length > 0)
            yield return $"Some variables come from the same rows and are correlated ({pairs}), but this test assumes independent samples, "
                + "so its p-value may be off. Test-SubIndependence checks whether the dependence changes their sum.";
    }
}
