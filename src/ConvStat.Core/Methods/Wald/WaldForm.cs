using ConvStat.Numerics;

namespace ConvStat.Methods.Wald;

/// <summary>The generalized Wald statistic of Propositions 3 and 4, at any rank, from one decomposition.</summary>
internal sealed class WaldForm(JobControl control)
{
    /// <summary>An eigenvalue counts toward the numeric rank when it exceeds this share of the largest.</summary>
    public const double RankTolerance = 1e-12;

    private readonly SymmetricMatrix copy = new();
    private readonly SymmetricEigen eigen = new(control);
    private double[] coordinates = [];

    public ReadOnlySpan<double> Eigenvalues => eigen.Values;

    public int NumericRank { get; private set; }

    /// <summary>Whether part of the difference lies outside the covariance's range, where no rank can see it.</summary>
    public bool IsPartlyBlind
    {
        get
        {
            var all = coordinates.AsSpan(0, Eigenvalues.Length);
            return Vectors.Dot(all[NumericRank..], all[NumericRank..]) > 1e-12 * Vectors.Dot(all, all) + 1e-24;
        }
    }

    /// <param name="noise">The size of the covariance's rounding errors. No eigenvalue below it counts.</param>
    public void Decompose(SymmetricMatrix covariance, ReadOnlySpan<double> difference, double noise)
    {
        var vector = Vectors.Take(ref coordinates, difference.Length);
        difference.CopyTo(vector);
        Solve(covariance, vector, noise);
    }

    /// <summary>A row for each eigenvalue that counts. The squares of their products with a difference add up to the form.</summary>
    public double[][] Whitening(SymmetricMatrix covariance, double noise)
    {
        int size = covariance.Size;
        double[] vectors = SymmetricEigen.Identity(size);
        Solve(covariance, vectors, noise);
        var rows = new double[NumericRank][];
        for (int j = 0; j < rows.Length; j++)
        {
            rows[j] = vectors.AsSpan(j * size, size).ToArray();
            Vectors.Scale(rows[j], 1 / Math.Sqrt(Eigenvalues[j]));
        }
        return rows;
    }

    public double Statistic(int rank)
    {
        double sum = 0;
        for (int j = 0; j < Math.Min(rank, NumericRank); j++)
            sum += coordinates[j] * coordinates[j] / Eigenvalues[j];
        return sum;
    }

    /// <summary>The degrees of freedom are the rank asked for, even where the numeric rank is lower.</summary>
    public TestStatistic Test(int? rank) =>
        TestStatistic.ChiSquared(Statistic(rank ?? NumericRank), rank ?? NumericRank);

    private void Solve(SymmetricMatrix covariance, Span<double> vectors, double noise)
    {
        copy.CopyFrom(covariance);
        eigen.Solve(copy, vectors);
        double least = Math.Max(RankTolerance * Eigenvalues[0], noise);
        NumericRank = 0;
        while (NumericRank < Eigenvalues.Length && Eigenvalues[NumericRank] > least)
            NumericRank++;
    }
}
