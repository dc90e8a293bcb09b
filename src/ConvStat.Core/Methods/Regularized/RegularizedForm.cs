using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Methods.Regularized;

/// <summary>
/// The quadratic form <c>d' K d</c> of the default method. Under the null it is a sum of chi-squares, weighted by the
/// eigenvalues of <c>K C</c>.
/// </summary>
/// <param name="ordered">Give more weight to location and spread, as <see cref="OrderScores"/> explains.</param>
internal sealed class RegularizedForm(JobControl control, bool ordered)
{
    /// <summary>The continuity correction applies where the trace exceeds this multiple of v squared.</summary>
    public const double LeastTrace = 1e-9;

    /// <summary>The ridge is <c>Ridge v pi + v^2</c>.</summary>
    public const double Ridge = 0.25;

    /// <summary>The continuity correction adds this multiple of v squared to the trace.</summary>
    public const double Continuity = 0.25;

    private const double LeastWeight = 1e-13;

    private readonly SymmetricMatrix scaled = new();
    private readonly SymmetricEigen eigen = new(control);
    private readonly OrderScores scores = new();
    private double[] scales = [];
    private double[] coordinates = [];
    private double[] weights = [];
    private double[] scratch = [];
    private int weightCount;
    private double boost;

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
            covariance.Scale(1 + Continuity * v * v / trace);
        Vectors.Take(ref scales, nullCells.Length);
        for (int c = 0; c < nullCells.Length; c++)
            scales[c] = 1 / Math.Sqrt(Ridge * v * nullCells[c] + v * v);
        if (UsesScores(nullCells.Length))
            scores.Compute(covariance, nullCells, v);
    }

    /// <param name="shrinkage">Multiplies the form, before it is given a p-value.</param>
    public TestStatistic Test(SymmetricMatrix covariance, ReadOnlySpan<double> difference, double shrinkage = 1)
    {
        // The scores go through the decomposition beside the difference, to find their own weights from it.
        int size = difference.Length,
            width = UsesScores(size) ? 3 : 1;
        var vectors = Vectors.Take(ref coordinates, width * size);
        for (int c = 0; c < size; c++)
        {
            vectors[width * c] = difference[c];
            if (width > 1)
                (vectors[3 * c + 1], vectors[3 * c + 2]) = (
                    scores.Location[c] / scales[c] / scales[c],
                    scores.Spread[c] / scales[c] / scales[c]
                );
        }
        Whiten(covariance, vectors);
        Value = 0;
        for (int j = 0; j < size; j++)
            Value += vectors[width * j] * vectors[width * j];
        KeepWeights(value => value / (1 + value));

        boost = width == 1 ? 0 : OrderScores.Boost(Vectors.Sum(Weights), Vectors.Dot(Weights, Weights));
        if (boost > 0)
        {
            var (location, spread) = BoostedScores(difference);
            Value += location * location + spread * spread;
            BoostWeights(vectors);
        }
        Value *= shrinkage;
        double p = Value <= 1e-12 ? 1 : WeightedChiSquare.Tail(Value, Weights);
        double sum = Vectors.Sum(Weights),
            squares = Vectors.Dot(Weights, Weights);
        return weightCount == 0 ? new(0, 0, p) : new(Value * sum / squares, sum * sum / squares, p);
    }

    /// <summary>After <see cref="Test"/>, coordinates for each difference whose squares add up to its form.</summary>
    [MethodImpl(Jit.Hot)]
    public double[][] Coordinates(SymmetricMatrix covariance, double[][] differences)
    {
        int size = covariance.Size,
            width = differences.Length;
        var vectors = new double[size * width];
        for (int i = 0; i < width; i++)
        {
            for (int c = 0; c < size; c++)
                vectors[c * width + i] = differences[i][c];
        }
        Whiten(covariance, vectors);
        var rows = new double[width][];
        for (int i = 0; i < width; i++)
        {
            var row = rows[i] = new double[size + 2];
            for (int c = 0; c < size; c++)
                row[c] = vectors[c * width + i];
            (row[size], row[size + 1]) = boost > 0 ? BoostedScores(differences[i]) : default;
        }
        return rows;
    }

    /// <summary>Rows whose products with a difference have squares that add up to the unordered form.</summary>
    public double[][] Whitening(SymmetricMatrix covariance)
    {
        int size = covariance.Size;
        double[] rows = SymmetricEigen.Identity(size);
        Whiten(covariance, rows);
        return [.. Enumerable.Range(0, size).Select(j => rows.AsSpan(j * size, size).ToArray())];
    }

    private bool UsesScores(int cells) => ordered && cells > OrderScores.LeastDegrees;

    private (double Location, double Spread) BoostedScores(ReadOnlySpan<double> difference) =>
        (
            Math.Sqrt(boost) * Vectors.Dot(scores.Location, difference),
            Math.Sqrt(boost * OrderScores.SpreadWeight) * Vectors.Dot(scores.Spread, difference)
        );

    /// <summary>In the whitened coordinates <c>K C</c> is a diagonal of the weights plus one outer product for each score.</summary>
    private void BoostWeights(ReadOnlySpan<double> vectors)
    {
        scaled.Clear(weightCount);
        var along = Vectors.Take(ref scratch, weightCount);
        for (int score = 1; score <= 2; score++)
        {
            for (int j = 0; j < weightCount; j++)
                along[j] = vectors[3 * j + score] * (1 + eigen.Values[j]) * Math.Sqrt(weights[j]);
            scaled.AddOuter(along, score == 1 ? boost : boost * OrderScores.SpreadWeight);
        }
        for (int j = 0; j < weightCount; j++)
            scaled.Row(j)[j] += weights[j];
        eigen.Solve(scaled, []);
        KeepWeights(value => value);
    }

    private void KeepWeights(Func<double, double> ofEigenvalue)
    {
        Vectors.Take(ref weights, eigen.Values.Length);
        weightCount = 0;
        foreach (double value in eigen.Values)
        {
            if (ofEigenvalue(Math.Max(value, 0)) is > LeastWeight and var weight)
                weights[weightCount++] = weight;
        }
    }

    /// <summary>Replaces vectors, stored side by side, with coordinates whose squares add up to the unordered form.</summary>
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
        for (int j = 0; j < size; j++)
            Vectors.Scale(vectors.Slice(j * width, width), 1 / Math.Sqrt(1 + Math.Max(eigen.Values[j], 0)));
    }
}
