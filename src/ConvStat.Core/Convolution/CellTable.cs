namespace ConvStat.Convolution;

/// <summary>Turns a comparison's cells into the ones that a result shows.</summary>
internal static class CellTable
{
    /// <summary>The convolutions, with the standard errors of the method that last ran.</summary>
    /// <param name="blocks">The jackknife's variances on these cells, which count where they are the larger.</param>
    public static ValueList<ComparisonCell> OfEstimates(Comparison comparison, Jackknife.Estimates? blocks = null) =>
        Build(
            comparison,
            comparison.LeftCells.ToArray(),
            comparison.RightCells.ToArray(),
            AtLeast(comparison.Sides.StandardErrors(comparison.Left), blocks?.LeftCells),
            AtLeast(comparison.Sides.StandardErrors(comparison.Right), blocks?.RightCells),
            c => Math.Max(comparison.Covariance[c, c], blocks?.CellDifferences[c] ?? 0)
        );

    /// <summary>Plain proportions of sums, without the cells that are empty on both sides.</summary>
    public static ValueList<ComparisonCell> OfProportions(
        Comparison comparison,
        double[] left,
        double[] right,
        SizePair sizes
    ) => Build(comparison, left, right, BinomialErrors(left, sizes.Left), BinomialErrors(right, sizes.Right), _ => 0);

    /// <summary>Whether the smaller side expects less than one observation in some cell.</summary>
    public static bool HasThinCell(IEnumerable<ComparisonCell> cells, SizePair sizes) =>
        cells.Any(cell => sizes.Smallest * sizes.Null(cell.Left, cell.Right) < 1 - 1e-9);

    private static double[] AtLeast(double[] errors, double[]? variances) =>
        variances is null
            ? errors
            : [.. errors.Zip(variances, (error, variance) => Math.Max(error, Math.Sqrt(variance)))];

    private static double[] BinomialErrors(double[] proportions, double size) =>
        Array.ConvertAll(proportions, p => size == 0 ? 0 : Math.Sqrt(Math.Max(0, p * (1 - p)) / size));

    private static ValueList<ComparisonCell> Build(
        Comparison comparison,
        double[] left,
        double[] right,
        double[] leftErrors,
        double[] rightErrors,
        Func<int, double> variance
    )
    {
        var sizes = comparison.Sizes;
        int? openCell =
            comparison.Grid.OpenEnd is { } end
            && comparison.Cells.Range(left.Length - 1).To == comparison.Grid.ValueAt(end)
                ? left.Length - 1
                : null;
        return new(
            Enumerable
                .Range(0, left.Length)
                .Where(c => left[c] > 0 || right[c] > 0)
                .Select(c =>
                {
                    // Where a method has no variance of its own for a cell, that of a proportion under the null stands in.
                    double p = sizes.Null(left[c], right[c]);
                    double error = Math.Sqrt(
                        variance(c) > sizes.RoundingNoise ? variance(c) : Math.Max(0, sizes.Variance * p * (1 - p))
                    );
                    return new ComparisonCell(
                        comparison.Cells.Range(c),
                        c == openCell,
                        (left[c], right[c]),
                        (leftErrors[c], rightErrors[c], error)
                    );
                })
        );
    }
}
