using ConvStat.Samples;
using MathNet.Numerics;

namespace ConvStat.Testing;

/// <summary>Fits a family to counts that are known only as ranges, by maximum likelihood.</summary>
internal static class RangeFit
{
    public static FamilyEstimates Of(DiscreteSample sample, CountFamily family, long? trials, JobControl control)
    {
        var (buckets, middle) = (
            sample.Buckets!,
            sample.Tally.Entries.Sum(entry => (double)entry.Value * entry.Count) / sample.Size
        );
        if (
            sample
                .Tally.Values.Select(buckets.Of)
                .FirstOrDefault(bucket =>
                    bucket.Lower < 0
                    || bucket.Lower > trials
                    || !new[] { Math.Ceiling(bucket.Lower), Math.Ceiling(bucket.Lower) + 1 }.Any(bucket.Contains)
                )
                is var odd
            && odd != default
        )
            throw new ConvStatException(
                ErrorId.InvalidValue,
                $"'{sample.Name}' has values in {odd}, where a {family} distribution has none. Give it counts, or test against a distribution of your own with -Expected."
            );
        if (middle <= 0 || sample.Tally.Values.Length < 2)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"'{sample.Name}' lies in one range, so there is nothing to fit a {family} distribution to. Split its ranges further."
            );
        return family == CountFamily.NegativeBinomial
            ? WithSize(Math.Exp(Least(log => Misfit(WithSize(Math.Exp(log))), Math.Log(0.02), Math.Log(1e5))))
            : WithSize(null);

        FamilyEstimates WithSize(double? size) =>
            new(
                family,
                Math.Exp(
                    Least(
                        log => Misfit(new(family, Math.Exp(log), trials, size)),
                        Math.Log(middle / 50),
                        Math.Log(Math.Min(8 * middle, trials * (1 - 1e-9) ?? double.MaxValue))
                    )
                ),
                trials,
                size
            );

        double Misfit(FamilyEstimates estimates)
        {
            control.Check();
            var masses = Masses(estimates, buckets);
            return -sample.Tally.Entries.Sum(entry =>
                entry.Count * Math.Log(Math.Max(1e-300, masses.TryGetValue(entry.Value, out double mass) ? mass : 0))
            );
        }
    }

    /// <summary>The family's probability of each range, by its middle, and of each count outside them.</summary>
    public static Dictionary<decimal, double> Masses(FamilyEstimates estimates, Buckets buckets) =>
        estimates.Distribution() is var family
            ? family
                .Values.Zip(family.Probabilities, (value, mass) => (value, mass))
                .GroupBy(each => buckets.Of(each.value).Middle)
                .ToDictionary(same => same.Key, same => same.Sum(each => each.mass))
            : [];

    /// <summary>A golden-section search. Far from the data the likelihood is flat, so a coarse pass first finds the valley.</summary>
    private static double Least(Func<double, double> misfit, double low, double high)
    {
        double step = (high - low) / 12,
            best = Enumerable.Range(0, 13).Select(i => low + i * step).OrderBy(misfit).First();
        (low, high) = (Math.Max(low, best - step), Math.Min(high, best + step));
        while (high - low > 1e-6)
        {
            double reach = (high - low) / Constants.GoldenRatio;
            (low, high) = misfit(high - reach) < misfit(low + reach) ? (low, low + reach) : (high - reach, high);
        }

        return (low + high) / 2;
    }
}
