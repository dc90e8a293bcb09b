using ConvStat.Convolution;

namespace ConvStat.Methods.Allowances;

/// <summary>What a check looks at: a percentile, or the mean of the sums between two shares.</summary>
internal readonly record struct Feature(double From, double To, bool IsPercentile = false)
{
    public bool IsWhole => From == 0 && To == 1;
}

/// <summary>One question of a test with an allowance: does the subject lie beyond it, at one feature and in one direction?</summary>
/// <param name="Excess">Positive where it does.</param>
/// <param name="Variance">That of the excess, for independent rows.</param>
/// <param name="Floor">Added to any variance, to keep it positive where the samples show none.</param>
internal sealed record AllowanceCheck(
    Feature Feature,
    Direction Direction,
    double Excess,
    double Variance,
    double Floor
)
{
    /// <summary>The feature on each side, and the allowance there, in the data's units.</summary>
    public required (double Subject, double Reference, double Room) Values { get; init; }

    public double BlockVariance { get; init; }

    public double Score => Excess / Math.Sqrt(Math.Max(Variance, BlockVariance) + Floor);

    public double PlainScore => Excess / Math.Sqrt(Variance + Floor);
}

/// <summary>The checks of one test. Where they look is fixed by the whole samples.</summary>
internal interface IChecks : IDerivedEstimates
{
    /// <summary>How many checks there are in each direction, with those that the samples are too small for.</summary>
    int Count { get; }

    /// <summary>The checks, in the order of the measures.</summary>
    List<AllowanceCheck> Make(CumulativeGap gap);
}
