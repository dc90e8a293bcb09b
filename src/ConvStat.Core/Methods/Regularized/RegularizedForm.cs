using ConvStat.Numerics;

namespace ConvStat.Methods.Regularized;

/// <summary>The quadratic form of the default method and the weights of its null distribution.</summary>
internal sealed class RegularizedForm(JobControl control)
{
    /// <summary>The continuity correction applies where the trace exceeds this multiple of v squared.</summary>
    public const double LeastTrace = 1e-9;

    private readonly SymmetricMatrix scaled = new();
    private readonly SymmetricEigen eigen = new(control);
    private double[] scales = [];
    private double[] coordinates = [];
    private double[] weights = [];
    private int weightCount;

    public double Value { get; private set; }

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, weightCount);

    /// <summary>Whether so few events were seen that the p-value is rough.</summary>
    public bool IsSparse { get; private set; }

    /// <summary>Applies the continuity correction to the covariance, in place, and sets the ridge.</summary>
    /// <param name="v">The variance of a difference of proportions, for a unit variance of one observation.</param>
    public void Prepare(SymmetricMatrix covariance, ReadOnlySpan<double> nullCells, double v)
    {
        double trace = covariance.Trace;
        IsSparse = trace < 2 * v * v;
        if (trace > LeastTrace * v * v)
            covariance.Scale(1 + v * v / (4 * trace));
        Vectors.Take(ref scales, nullCells.Length);
        for (int c = 0; c < nullCells.Length; c++)
            scales[c] = 1 / Math.Sqrt(v * nullCells[c] / 4 + v * v);
    }

    /// <summary>Rows whose products with a difference have squares that add up to the form.</summary>
    public double[][] Whitening(SymmetricMatrix covariance)
    {
        int size = covariance.Size;
        double[] rows = SymmetricEigen.Identity(size);
        Whiten(covariance, rows);
        return [.. Enumerable.Range(0, size).Select(j => rows.AsSpan(j * size, size).ToArray())];
    }

    /// <summary>Replaces vectors, stored side by side, with coordinates whose squares add up to the form.</summary>
    private void Whiten(SymmetricMatrix covariance, Span<double> vectors)
    {
        // Once the ridge is scaled to the identity, one decomposition gives both the inverse and the weights.
        int size = covariance.Size,
            width = vectors.Length / size;
        scaled.CopyFrom(covariance);
        for (int r = 0; r < size; r++)
        {
            var row = scaled.Row(r);
            for (int c = 0; c <= r; c++)
                row[c] *= scales[r] * scales[c];
            Vectors.Scale(vectors.Slice(r * width, width), scales[r]);
        }
        eigen.Solve(scaled, vectors);
        Vectors.Take(ref weights, size);
        weightCount = 0;
        for (int j = 0; j < size; j++)
        {
            double value = Math.Max(eigen.Values[j], 0),
                weight = value / (1 + value);
            if (weight > 1e-13)
                weights[weightCount++] = weight;
            Vectors.Scale(vectors.Slice(j * width, width), 1 / Math.Sqrt(1 + value));
        }
    }

    public TestStatistic Test(SymmetricMatrix covariance, ReadOnlySpan<double> difference)
    {
        var whitened = Vectors.Take(ref coordinates, difference.Length);
        difference.CopyTo(whitened);
        Whiten(covariance, whitened);
        Value = Vectors.Dot(whitened, whitened);
        double p = Value <= 1e-12 ? 1 : WeightedChiSquare.Tail(Value, Weights);
        double sum = Vectors.Sum(Weights),
            squares = Vectors.Dot(Weights, Weights);
        return weightCount == 0 ? new(0, 0, p) : new(Value * sum / squares, sum * sum / squares, p);
    }
}
