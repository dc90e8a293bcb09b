using ConvStat.Rank;

namespace ConvStat;

/// <summary>The rank of the convolution statistic's covariance, and what lies behind it.</summary>
public sealed class CovarianceRankResult
{
    private readonly RankResultData data;

    internal CovarianceRankResult(RankResultData data) => this.data = data;

    /// <summary>The side, or both sides, as text.</summary>
    public string Model => data.Model;

    public string? Group => data.Group;

    /// <summary>The exact rank, also where the support has gaps.</summary>
    public int Rank => data.Rank;

    /// <summary>The paper's s: the number of grid points less one.</summary>
    public int MaxRank => data.MaxRank;

    /// <summary>The degree of the gcd of all leave-one-out generating polynomials.</summary>
    public int GcdDegree => data.GcdDegree;

    /// <summary>The number of values inside the variables' ranges that never occur.</summary>
    public int ZeroCells => data.ZeroCells;

    /// <summary>The bound of Corollary 3; null for two sides that its null hypothesis does not cover.</summary>
    public int? LowerBound => data.LowerBound;

    /// <summary>The number of eigenvalues above 1e-12 of the largest.</summary>
    public int NumericRank => data.NumericRank;

    /// <summary>A rank at which a Wald test raises few false alarms.</summary>
    public int SuggestedRank => data.SuggestedRank;

    /// <summary>Why the rank is what it is, and what that means for a Wald test.</summary>
    public string Explanation => RankExplanation.Describe(this);

    /// <summary>The covariance's eigenvalues, greatest first.</summary>
    public ValueList<double> Eigenvalues => data.Eigenvalues;

    /// <summary>The largest eigenvalue over the least non-zero one; infinite where floating point cannot resolve that.</summary>
    public double ConditionNumber =>
        Rank == 0 ? 1
        : NumericRank < Rank ? double.PositiveInfinity
        : Eigenvalues[0] / Eigenvalues[Rank - 1];

    /// <summary>The rows of the paper's Psi, or Psi + Xi.</summary>
    public ValueList<ValueList<double>> Covariance => data.Covariance;

    public ValueList<PolynomialRoot> Roots => data.Roots;

    /// <summary>The least distance between roots of different variables; null where fewer than two have any.</summary>
    public double? MinimumRootDistance => data.MinimumRootDistance;

    public override string ToString() => $"{Model}: rank {TextFormat.Of(Rank)} of {TextFormat.Of(MaxRank)}";
}
