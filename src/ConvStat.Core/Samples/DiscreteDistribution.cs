using System.Numerics;
using ConvStat.Numerics;

namespace ConvStat;

/// <summary>A known distribution over finitely many values.</summary>
public sealed class DiscreteDistribution
{
    private readonly Func<BigInteger[]> exactWeights;

    /// <param name="values">Distinct and increasing.</param>
    /// <param name="weights">Non-negative, with a positive total.</param>
    internal DiscreteDistribution(
        IEnumerable<decimal> values,
        double[] weights,
        bool openEnded = false,
        Func<BigInteger[]>? exactWeights = null
    )
    {
        double total = weights.Sum();
        // Probabilities that add up to 1 but for rounding stay as they were typed.
        double divisor = Math.Abs(total - 1) < 1e-14 ? 1 : total;
        Values = new(values.Select(Decimals.Trim));
        Probabilities = new(weights.Select(weight => weight / divisor));
        Mean = Values.Zip(Probabilities, (value, p) => (double)value * p).Sum();
        Variance = Values.Zip(Probabilities, (value, p) => Math.Pow((double)value - Mean, 2) * p).Sum();
        OpenEnded = openEnded;
        this.exactWeights = exactWeights ?? (() => Fraction.CommonNumerators(weights));
    }

    /// <summary>The values, in increasing order.</summary>
    public ValueList<decimal> Values { get; }

    public ValueList<double> Probabilities { get; }

    public double Mean { get; }

    public double Variance { get; }

    /// <summary>Whether the last value stands for itself and all greater ones.</summary>
    public bool OpenEnded { get; }

    public override string ToString() =>
        TextFormat.List(Values.Zip(Probabilities, (value, p) => $"{TextFormat.Of(value)}: {TextFormat.Number(p)}"));

    /// <summary>Whole numbers in exact proportion to the probabilities.</summary>
    internal BigInteger[] ExactWeights() => exactWeights();

    /// <summary>Checks a table of values and probabilities, and makes a distribution of it.</summary>
    /// <param name="anyTotal">Take the numbers as weights, where otherwise they must add up to 1 or 100.</param>
    internal static DiscreteDistribution FromTable(
        IEnumerable<(decimal Value, double Weight)> table,
        bool anyTotal,
        bool openEnded = false
    )
    {
        var rows = table.OrderBy(row => row.Value).ToList();
        if (rows.Count > Limits.Points)
            throw Limits.TooManyValues("The distribution");
        for (int i = 0; i < rows.Count; i++)
        {
            if (rows[i].Weight is not (>= 0 and < 1e300))
                throw Invalid(
                    $"The probability of {TextFormat.Of(rows[i].Value)} is {TextFormat.Of(rows[i].Weight)}. Give a finite number, 0 or more."
                );
            if (i > 0 && rows[i].Value == rows[i - 1].Value)
                throw Invalid(
                    $"The value {TextFormat.Of(rows[i].Value)} is listed twice. Give each value one probability."
                );
        }
        double[] weights = [.. rows.Select(row => row.Weight)];
        double total = weights.Sum();
        if (total <= 0)
            throw Invalid("The distribution has no positive probability. Give at least one.");
        const double Slack = 0.01 + 1e-12;
        if (!anyTotal && Math.Abs(total - 1) > Slack && Math.Abs(total / 100 - 1) > Slack)
            throw new ConvStatException(
                ErrorId.InvalidTotal,
                $"The probabilities add up to {TextFormat.Number(total, 6)}, not to 1 or 100. Correct them, or give -Rescale to use them as weights."
                    + (
                        weights.All(w => w == Math.Floor(w))
                            ? " If they are observed counts, they belong in Test-ConvolutionEquality."
                            : ""
                    )
            );
        return new(rows.Select(row => row.Value), weights, openEnded);
    }

    internal static ConvStatException Invalid(string message) => new(ErrorId.InvalidDistribution, message);
}
