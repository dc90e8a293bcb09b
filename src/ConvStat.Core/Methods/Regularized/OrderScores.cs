using ConvStat.Numerics;

namespace ConvStat.Methods.Regularized;

/// <summary>
/// The two patterns that users look for first: a shift, which moves mass from low cells to high ones, and a change of
/// spread, which moves it from the middle to both ends. Among many cells, the noise of all the others would drown
/// them, so the form counts them again with a weight that grows with that noise.
/// </summary>
internal sealed class OrderScores
{
    /// <summary>With no more degrees of freedom than this, every pattern shows without help.</summary>
    public const double LeastDegrees = 6;

    /// <summary>The weight of spread, beside that of location.</summary>
    public const double SpreadWeight = 0.5;

    /// <summary>The ridge adds this multiple of <c>v pi</c> to each cell's variance.</summary>
    private const double Ridge = RegularizedForm.Ridge;

    private double[] location = [];
    private double[] spread = [];
    private double[] product = [];
    private int size;

    /// <summary>A difference's product with this measures its shift, with a variance of about 1.</summary>
    public Span<double> Location => location.AsSpan(0, size);

    /// <summary>The same for spread, less the part that goes with a shift.</summary>
    public Span<double> Spread => spread.AsSpan(0, size);

    /// <summary>The weight of location, from the sums of the unordered weights and of their squares.</summary>
    public static double Boost(double sum, double squares) =>
        squares > 0 && sum * sum / squares > LeastDegrees
            ? squares / sum * Math.Sqrt(sum * sum / squares - LeastDegrees)
            : 0;

    public void Compute(SymmetricMatrix covariance, ReadOnlySpan<double> nullCells, double v)
    {
        size = nullCells.Length;
        Span<double> first = Vectors.Take(ref location, size),
            second = Vectors.Take(ref spread, size);
        double below = 0;
        for (int c = 0; c < size; c++)
        {
            // The score of a cell's mid-rank is close to a normal score, and needs only square roots.
            double rank = (below + nullCells[c] / 2 + v / 2) / (1 + v);
            below += nullCells[c];
            first[c] = (2 * rank - 1) / Math.Sqrt(Math.Sqrt(Math.Max(rank * (1 - rank), v / 4 / (1 + v) / (1 + v))));
            second[c] = first[c] * first[c];
        }
        double firstMean = Vectors.Dot(first, nullCells),
            secondMean = Vectors.Dot(second, nullCells);
        for (int c = 0; c < size; c++)
            (first[c], second[c]) = (first[c] - firstMean, second[c] - secondMean);

        // Cholesky's factor of their 2 by 2 covariance makes them uncorrelated.
        var weighted = Times(covariance, nullCells, v, first);
        double firstScale = Math.Sqrt(Vectors.Dot(first, weighted) + v * v),
            shared = Vectors.Dot(second, weighted) / firstScale;
        double secondScale = Math.Sqrt(
            Math.Max(0, Vectors.Dot(second, Times(covariance, nullCells, v, second)) - shared * shared) + v * v
        );
        Vectors.Scale(first, 1 / firstScale);
        Vectors.AddScaled(second, first, -shared);
        Vectors.Scale(second, 1 / secondScale);
    }

    private Span<double> Times(
        SymmetricMatrix covariance,
        ReadOnlySpan<double> nullCells,
        double v,
        ReadOnlySpan<double> vector
    )
    {
        var result = Vectors.Take(ref product, size);
        for (int r = 0; r < size; r++)
        {
            result[r] = Vectors.Dot(covariance.Row(r), vector) + Ridge * v * nullCells[r] * vector[r];
            Vectors.AddScaled(result, covariance.Row(r)[..r], vector[r]);
        }
        return result;
    }
}
