using ConvStat.Samples;
using MathNet.Numerics;

namespace ConvStat;

/// <summary>The families that can be fitted to counts. Results are stored with these names.</summary>
internal enum CountFamily
{
    Poisson,
    Binomial,
    Geometric,
    NegativeBinomial,
}

/// <summary>The member of a family that fits some counts best.</summary>
public sealed class FamilyEstimates
{
    internal FamilyEstimates(CountFamily family, double mean, long? trials = null, double? size = null) =>
        (Kind, Mean, Trials, Size) = (family, mean, trials, size);

    /// <summary>Poisson, Binomial, Geometric or NegativeBinomial.</summary>
    public string Family => Kind.ToString();

    public double Mean { get; }

    /// <summary>The probability of a success, for a binomial or a geometric distribution.</summary>
    public double? Probability => Kind == CountFamily.Geometric ? 1 / (1 + Mean) : Mean / Trials;

    /// <summary>The number of trials of a binomial distribution, as it was given.</summary>
    public long? Trials { get; }

    /// <summary>The size of a negative binomial distribution. A smaller one means a wider spread.</summary>
    public double? Size { get; }

    internal CountFamily Kind { get; }

    /// <summary>The number of parameters that were estimated.</summary>
    internal int Parameters => Size is null ? 1 : 2;

    public override string ToString() =>
        Kind switch
        {
            CountFamily.Poisson => $"Poisson(mean {TextFormat.Number(Mean)})",
            CountFamily.Binomial =>
                $"Binomial({TextFormat.Of(Trials)} trials, probability {TextFormat.Number(Probability!.Value)})",
            CountFamily.Geometric => $"Geometric(probability {TextFormat.Number(Probability!.Value)})",
            _ => $"NegativeBinomial(mean {TextFormat.Number(Mean)}, size {TextFormat.Number(Size!.Value)})",
        };

    internal FamilyEstimates WithMean(double mean) => new(Kind, Math.Min(mean, Trials ?? mean), Trials, Size);

    internal DiscreteDistribution Distribution() =>
        Kind switch
        {
            CountFamily.Poisson => Families.Poisson(Mean),
            CountFamily.Binomial => Families.Binomial(Trials!.Value, Probability!.Value),
            CountFamily.Geometric => Families.Geometric(Probability!.Value),
            _ => Families.NegativeBinomial(Mean, Size!.Value),
        };

    /// <summary>For each parameter, the derivative of a value's log probability by it, but for a factor and a constant.</summary>
    internal double[] Scores(double value) =>
        Size is { } size ? [value, SpecialFunctions.DiGamma(value + size)] : [value];
}
