using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Testing;

/// <summary>The distribution of one sum (Proposition 1), with errors that allow for the samples' blocks.</summary>
internal sealed class SumEstimate
{
    private readonly string? group;
    private readonly Comparison comparison;
    private readonly Jackknife? jackknife;

    public SumEstimate(SideModel model, string? group, JobControl control)
    {
        this.group = group;
        var grid = Grid.Of([model]);

        // There is no other side, so a known constant stands in for it.
        comparison = new(grid, grid.Place(model), new(0, [new([0], [1], 0)]), control);
        var (noise, warnings) = BlockUse.Find([model], method: null);
        if (
            model.Formula?.Terms.Select(term => Math.Sign(term.Coefficient)).Where(sign => sign != 0).Distinct().Count()
            > 1
        )
            warnings.Add(
                "The side subtracts one sample from another as if they were independent, which adds their spreads. For a total less its parts, only the mean is that of the missing part, and the distribution is far wider than it. If each row holds every variable, compute the difference in the rows, as in -Property 'Rest = Total - A - B'."
            );
        Warnings = warnings;
        if (noise is null)
            return;

        comparison.UsePooledCells(comparison.LeftPoints, PoolingRule.Even);
        jackknife = new(comparison, noise);
    }

    public IReadOnlyList<string> Warnings { get; private set; }

    /// <summary>The same, with values that have too many digits rounded first.</summary>
    public static SumEstimate Of(SideModel model, string? group, JobControl control) =>
        AutomaticStep.Run([model], (sides, rounding) =>
        {
            var estimate = new SumEstimate(sides[0], group, control);
            estimate.Warnings = [.. estimate.Warnings, .. rounding];
            return estimate;
        });

    /// <summary>Each value that the sum can take, with its probability alone.</summary>
    public List<(decimal Value, double Mass)> Masses() =>
        [
            .. comparison
                .LeftPoints.Select((mass, point) => (comparison.Grid.ValueAt(point), mass))
                .Where(each => each.mass > 0),
        ];

    /// <summary>Each value that the sum can take.</summary>
    public List<ConvolutionPoint> Points()
    {
        double[] variances = PlainVariances();
        var points = new List<ConvolutionPoint>();
        double cumulative = 0;
        for (int point = 0; point < variances.Length; point++)
        {
            double p = comparison.LeftPoints[point];
            cumulative = point == comparison.Grid.Last ? 1 : Math.Min(1, cumulative + p);
            if (p > 0)
                points.Add(
                    new(
                        group,
                        comparison.Grid.ValueAt(point),
                        p,
                        cumulative,
                        Math.Sqrt(Math.Max(variances[point], jackknife?.Variances.LeftPoints[point] ?? 0))
                    )
                );
        }
        return points;
    }

    /// <summary>Some percentiles, without their intervals.</summary>
    public decimal[] Values(IReadOnlyList<double> percents) =>
        [
            .. percents.Select(percent =>
                comparison.Grid.ValueAt(Vectors.Quantile(comparison.LeftPoints, percent / 100))
            ),
        ];

    public List<ConvolutionPercentile> Percentiles(IReadOnlyList<double> percents)
    {
        var cumulative = new CumulativeDistribution(
            comparison,
            comparison.Left,
            comparison.LeftPoints,
            jackknife?.Variances.LeftCumulative,
            jackknife?.Noise.Student ?? StudentT.Normal,
            [.. percents.Select(percent => percent / 100)]
        );
        return
        [
            .. percents.Select(percent => new ConvolutionPercentile(
                group,
                percent,
                cumulative.Percentile(percent / 100, 0.05)
            )),
        ];
    }

    /// <summary>The covariance's diagonal at the cost of a convolution a variable, since a grid may have a million points.</summary>
    private double[] PlainVariances()
    {
        if (comparison.Left is not SumTree tree)
            return TreeVariances.OfPoints((NodeTree)comparison.Left, comparison.Control);
        var z = tree.Total;
        var variances = new double[z.Length];
        for (int i = 0; !tree.Side.IsKnown && i < tree.Side.Addends.Length; i++)
        {
            var addend = tree.Side.Addends[i];
            if (addend.Length == 1)
                continue;
            comparison.Control.Check((double)i / tree.Side.Addends.Length);
            double[] squares = Array.ConvertAll(tree.Without(i, out int first).ToArray(), p => p * p);
            var meanSquares = new double[squares.Length + addend.Length - 1];
            comparison.Convolver.Convolve(tree.Alone(i), squares, meanSquares);
            for (int j = 0, point = first; j < meanSquares.Length; j++, point++)
                variances[point] += Math.Max(0, meanSquares[j] - z[point] * z[point]) / addend.Size;
        }
        return variances;
    }
}
