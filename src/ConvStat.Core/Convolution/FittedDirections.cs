using ConvStat.Numerics;

namespace ConvStat.Convolution;

/// <summary>
/// Estimating a family's parameters moves the expected distribution towards the data, in one direction for each parameter.
/// No difference is left in those directions, so they are taken out of the difference and of its covariance.
/// </summary>
internal sealed class FittedDirections
{
    // Over the cells: each direction, and the same divided by the cells' probabilities. Their products are 1 or 0.
    private readonly List<(double[] Direction, double[] Score)> directions = [];

    /// <param name="comparison">A Fit to a fitted family, with its cells chosen.</param>
    public FittedDirections(Comparison comparison)
    {
        var (fitted, expected, cells) = (comparison.Fitted!, comparison.RightPoints, comparison.RightCells.ToArray());
        double[][] scores =
        [
            .. expected.Select((mass, point) => fitted.Scores(mass > 0 ? (double)comparison.Grid.ValueAt(point) : 0)),
        ];
        for (int parameter = 0; parameter < fitted.Parameters; parameter++)
        {
            double mean = expected.Select((mass, point) => mass * scores[point][parameter]).Sum();
            double[] direction = [];
            comparison.Cells.Pool(
                [.. expected.Select((mass, point) => mass * (scores[point][parameter] - mean))],
                0,
                ref direction
            );
            double before = Vectors.Dot(direction, Divided(direction));
            RemoveFrom(direction);
            double length = Vectors.Dot(direction, Divided(direction));
            if (!(length > 1e-20 * before))
                continue;
            Vectors.Scale(direction, 1 / Math.Sqrt(length));
            directions.Add((direction, Divided(direction)));
        }

        double[] Divided(double[] direction) => [.. direction.Select((move, c) => cells[c] > 0 ? move / cells[c] : 0)];
    }

    public void RemoveFrom(Span<double> difference)
    {
        foreach (var (direction, score) in directions)
            Vectors.AddScaled(difference, direction, -Vectors.Dot(score, difference));
    }

    /// <summary>Turns C into P C P', where P is what the other overload does.</summary>
    public void RemoveFrom(SymmetricMatrix covariance)
    {
        foreach (var (direction, score) in directions)
        {
            double[] along = [.. score.Select((_, r) => score.Select((weight, c) => covariance[r, c] * weight).Sum())];
            Vectors.AddScaled(along, direction, -Vectors.Dot(score, along) / 2);
            for (int r = 0; r < along.Length; r++)
            {
                Vectors.AddScaled(covariance.Row(r), along.AsSpan(0, r + 1), -direction[r]);
                Vectors.AddScaled(covariance.Row(r), direction.AsSpan(0, r + 1), -along[r]);
            }
        }
    }
}
