using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Testing;

/// <summary>Fits a family to a side's estimated distribution, by maximum likelihood.</summary>
internal static class FamilyFit
{
    /// <summary>Beyond this multiple of its mean, a negative binomial's size adds nothing to the Poisson's spread.</summary>
    private const double MostSizePerMean = 1e6;

    /// <returns>The Poisson, for a negative binomial on data with no extra spread.</returns>
    public static FamilyEstimates Of(SideModel side, CountFamily family, long? trials, JobControl control)
    {
        Check(side, family, trials);
        if (side.Greatest >= Limits.Points && family == CountFamily.NegativeBinomial)
            throw Limits.TooManyValues(side.Text, side.Greatest);
        if (family != CountFamily.NegativeBinomial)
            return new(family, side.Mean, trials);
        return side.Variance > side.Mean && Size(side, control) is { } size
            ? new(family, side.Mean, size: size)
            : new(CountFamily.Poisson, side.Mean);
    }

    private static void Check(SideModel side, CountFamily family, long? trials)
    {
        string name = TextFormat.Quote(side.Text);
        var parts = side.Tree?.All().Select(each => each.Node).OfType<Number>().Select(number => number.Value) ?? [];
        if (
            side.Least < 0
            || side.Least % 1 != 0
            || side.Variables.Any(variable => variable.Values.Any(value => (value - variable.Values[0]) % 1 != 0))
            || parts.Any(number => number % 1 != 0)
        )
            throw new ConvStatException(
                ErrorId.InvalidValue,
                $"{name} has {(side.Least < 0 ? $"the negative value {TextFormat.Of(Decimals.Trim(side.Least))}" : "fractions")}, and a {family} distribution has only the counts 0, 1, 2 and so on. Give it counts, or test against a distribution of your own with -Expected."
            );
        if (side.Greatest > trials)
            throw new ConvStatException(
                ErrorId.InvalidValue,
                $"{name} reaches {TextFormat.Of(Decimals.Trim(side.Greatest))}, which is more successes than the {TextFormat.Of(trials)} trials. Correct -Trials: for a sum, it counts the trials of all terms."
            );
        if (side.Greatest == 0 || side.Least == trials)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"{name} is {TextFormat.Of(Decimals.Trim(side.Least))} in every observation, so there is nothing to fit a {family} distribution to. Collect data in which it varies."
            );
    }

    /// <summary>The slope of the likelihood is positive below the best size and negative above it, so halving finds that.</summary>
    private static double? Size(SideModel side, JobControl control)
    {
        var points = new SumEstimate(side, null, control.Silent).Masses();
        double mean = side.Mean,
            low = 1e-8,
            high = MostSizePerMean * mean;
        if (Slope(high) >= 0)
            return null;
        while (high > low * (1 + 1e-12))
        {
            control.Check();
            double middle = Math.Sqrt(low * high);
            (low, high) = Slope(middle) > 0 ? (middle, high) : (low, middle);
        }

        return low;

        // The difference of two digamma functions is added up term by term, which stays accurate for a large size.
        double Slope(double size)
        {
            double sum = 0,
                difference = 0;
            long below = 0;
            foreach (var (value, mass) in points)
            {
                for (long end = (long)value; below < end; below++)
                    difference += 1 / (size + below);
                sum += mass * difference;
            }

            return sum - Variates.LogOnePlus(mean / size);
        }
    }
}
