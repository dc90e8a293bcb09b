using System.Numerics;
using ConvStat.Numerics;

namespace ConvStat.Samples;

/// <summary>The named distributions.</summary>
internal static class Families
{
    /// <summary>An infinite family ends at the first value that leaves less than this beyond it.</summary>
    private const double NegligibleTail = 1e-12;

    public static DiscreteDistribution Bernoulli(double p) => Binomial(1, p);

    public static DiscreteDistribution Binomial(double trials, double p)
    {
        CheckProbability(p);
        if (trials < 0 || trials != Math.Floor(trials))
            throw DiscreteDistribution.Invalid(
                $"The number of trials is {TextFormat.Of(trials)}. Give a whole number, 0 or more, and then the probability."
            );
        if (trials >= Limits.Points)
            return BinomialWhereItsMassIs(trials, p);
        int n = (int)trials;
        double[] weights =
            n == 1
                ? [1 - p, p]
                : FromMode(n + 1, (int)Math.Min(n, Math.Floor((n + 1) * p)), k => (n - k) * p / ((k + 1) * (1 - p)));
        return new(Range(0, n + 1), weights, exactWeights: () => ExactBinomial(n, p));
    }

    public static DiscreteDistribution Poisson(double mean)
    {
        if (!(mean >= 0))
            throw DiscreteDistribution.Invalid($"The mean is {TextFormat.Of(mean)}. Give a number, 0 or more.");
        CheckLength(mean);
        double[] weights = FromMode((int)(mean + 12 * Math.Sqrt(mean)) + 50, (int)mean, k => mean / (k + 1));
        return WithoutNegligibleTail(weights);
    }

    /// <summary>A Poisson whose mean varies. Its variance is <c>mean + mean^2 / size</c>, as with R's <c>mu</c> and <c>size</c>.</summary>
    public static DiscreteDistribution NegativeBinomial(double mean, double size)
    {
        if (!(mean >= 0 && size > 0) || double.IsInfinity(size))
            throw DiscreteDistribution.Invalid(
                $"The mean is {TextFormat.Of(mean)} and the size {TextFormat.Of(size)}. Give a mean of 0 or more, and then a size above 0."
            );

        // Far out the weights fall as those of a geometric distribution do, by a factor of e in 1 + mean / size values.
        double length = CheckLength(mean + 12 * Math.Sqrt(mean + mean * mean / size) + 50) + 35 * mean / size;
        return WithoutNegligibleTail(
            FromMode(CheckLength(length), (int)Math.Max(0, mean * (size - 1) / size), k =>
                (k + size) / (k + 1) * mean / (mean + size)
            )
        );
    }

    /// <summary>The number of failures before the first success.</summary>
    public static DiscreteDistribution Geometric(double p)
    {
        CheckProbability(p);
        if (p == 0)
            throw DiscreteDistribution.Invalid(
                "A geometric distribution with probability 0 never ends. Give a probability above 0."
            );
        if (p == 1)
            return new([0m], [1.0], openEnded: true);
        double logFailure = Variates.LogOnePlus(-p);
        int length = CheckLength(Math.Floor(Math.Log(NegligibleTail) / logFailure) + 1);
        double[] weights = [.. Enumerable.Range(0, length).Select(k => Math.Pow(1 - p, k) * (k < length - 1 ? p : 1))];
        return new(Range(0, length), weights, openEnded: true);
    }

    public static DiscreteDistribution Uniform(decimal least, decimal greatest)
    {
        if (least > greatest || least % 1 != 0 || greatest % 1 != 0)
            throw DiscreteDistribution.Invalid(
                $"{TextFormat.Of(least)} to {TextFormat.Of(greatest)} is not a range of whole numbers. Give the least value, then the greatest."
            );
        int length = CheckLength((double)(greatest - least) + 1);
        return new(Range(least, length), [.. Enumerable.Repeat(1.0, length)]);
    }

    private static DiscreteDistribution WithoutNegligibleTail(double[] weights)
    {
        double negligible = NegligibleTail * weights.Sum();
        int last = weights.Length - 1;
        for (; last > 0 && weights[last] < negligible; last--)
            weights[last - 1] += weights[last];
        return new(Range(0, CheckLength(last + 1)), [.. weights.Take(last + 1)], openEnded: true);
    }

    /// <summary>With very many trials, the values that are further than twelve deviations from the mean hold nothing.</summary>
    private static DiscreteDistribution BinomialWhereItsMassIs(double n, double p)
    {
        double reach = 12 * Math.Sqrt(n * p * (1 - p)) + 50,
            least = Math.Max(0, Math.Floor(n * p - reach));
        int length = CheckLength(
            n > 9e15 ? double.PositiveInfinity : Math.Min(n, Math.Ceiling(n * p + reach)) - least + 1
        );
        double[] weights = FromMode(length, (int)(Math.Min(n, Math.Floor((n + 1) * p)) - least), i =>
            (n - least - i) * p / ((least + i + 1) * (1 - p))
        );
        return new(Range((long)least, length), weights);
    }

    /// <summary>Weights outward from a mode of 1, which neither overflows nor needs a logarithm.</summary>
    /// <param name="ratio">The weight of k + 1 over that of k.</param>
    private static double[] FromMode(int length, int mode, Func<int, double> ratio)
    {
        var weights = new double[length];
        weights[mode] = 1;
        for (int k = mode; k < length - 1; k++)
            weights[k + 1] = weights[k] * ratio(k);
        for (int k = mode; k > 0; k--)
            weights[k - 1] = weights[k] / ratio(k - 1);
        return weights;
    }

    private static BigInteger[] ExactBinomial(int n, double p)
    {
        var (success, whole) = Fraction.Simplest(p);
        var weights = new BigInteger[n + 1];
        BigInteger choices = 1;
        for (int k = 0; k <= n; choices = choices * (n - k) / ++k)
            weights[k] = choices * BigInteger.Pow(success, k) * BigInteger.Pow(whole - success, n - k);
        return weights;
    }

    private static IEnumerable<decimal> Range(decimal first, int length) =>
        Enumerable.Range(0, length).Select(k => first + k);

    private static void CheckProbability(double p)
    {
        if (p is not (>= 0 and <= 1))
            throw DiscreteDistribution.Invalid($"The probability is {TextFormat.Of(p)}. Give a number from 0 to 1.");
    }

    private static int CheckLength(double length) =>
        length <= Limits.Points
            ? (int)length
            : throw new ConvStatException(
                ErrorId.TooManyValues,
                $"This distribution has more than {TextFormat.Count(Limits.Points)} values. Count in a larger unit, and round the data to it with -RoundTo."
            );
}
