using ConvStat.Convolution;
using ConvStat.Hypotheses;

namespace ConvStat.Results;

/// <summary>Warnings about the data, whatever the method. They hold no figure of one group, so groups can share one.</summary>
internal static class DataWarnings
{
    /// <summary>Names the sums that the data reach and the expected distribution rules out, if there are any.</summary>
    public static IEnumerable<string> ForRuledOutSums(Comparison comparison)
    {
        string sums = TextFormat.List(
            Enumerable
                .Range(0, comparison.Grid.Length)
                .Where(point => comparison.LeftPoints[point] > 0 && comparison.RightPoints[point] == 0)
                .Select(point => TextFormat.Of(comparison.Grid.ValueAt(point))),
            8
        );
        if (sums.Length == 0)
            yield break;
        yield return $"The data can add up to sums that the expected distribution rules out: {sums}. "
            + (comparison.IsContradicted() ? "" : "They are rare enough to be a rounded-off tail. ")
            + "If its last value means 'or more', use -OpenEnded.";
    }

    /// <summary>A method that ignores the order of the cells can miss a plain shift in data that are spread thinly.</summary>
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
        var pairsOfRows =
            from sameRows in sides.GroupBy(
                side => side.IsBaseline,
                (_, same) => same.SelectMany(side => side.Samples).ToList()
            )
            from pair in sameRows.SelectMany(
                (a, i) =>
                    sameRows
                        .Skip(i + 1)
                        .Where(b => a.Group == b.Group && a.Noticed.CorrelatedWith.Contains(b.Name, Names.Comparer))
                        .Select(b => $"{a.Name} with {b.Name}")
            )
            select pair;
        string pairs = TextFormat.List(pairsOfRows.Distinct(), 3);
        if (pairs.Length > 0)
            yield return $"Some variables come from the same rows and are correlated ({pairs}), but this test assumes independent samples, "
                + "so its p-value may be off. To allow for it, give -TimeProperty or -InOrder where the rows are read. "
                + "Test-SubIndependence checks whether the dependence changes their sum.";
    }
}
