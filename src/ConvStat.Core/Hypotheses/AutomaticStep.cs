using ConvStat.Numerics;

namespace ConvStat.Hypotheses;

/// <summary>Rounds values that have too many digits for a grid, such as raw timings, to a step that is too fine to matter.</summary>
internal static class AutomaticStep
{
    /// <summary>The step is about the first share of the values' spread, and never more than the second.</summary>
    private const double UsualShare = 0.005,
        MostShare = 0.05;

    /// <summary>Does some work on sides as they are, or if their grid is too large, on rounded ones.</summary>
    /// <param name="work">Also takes the warning that says which step was chosen, if one was.</param>
    public static T Run<T>(SideModel[] sides, Func<SideModel[], string[], T> work)
    {
        try
        {
            return work(sides, []);
        }
        catch (ConvStatException fault) when (fault.Id == ErrorId.GridTooLarge)
        {
            decimal own = RoundingError.Step(sides.SelectMany(side => side.Measured));
            double spread = sides
                .Select(side =>
                    side.Measured.Where(variable => variable.Size > 0).Select(Spread).DefaultIfEmpty().Max()
                )
                .Where(each => each > 0)
                .DefaultIfEmpty()
                .Min();
            for (decimal step = PowerOfTenBelow(UsualShare * spread); (double)step <= MostShare * spread; step *= 10)
            {
                try
                {
                    if (step > own)
                        return work(
                            Array.ConvertAll(sides, side => side.Rounded(value => Decimals.RoundTo(value, step))),
                            [Warning(step, sides[0].Unit)]
                        );
                }
                catch (ConvStatException again) when (again.Id == ErrorId.GridTooLarge)
                {
                    // The next step is ten times as coarse.
                }
            }

            if (spread <= 0)
                throw;
            throw new ConvStatException(
                ErrorId.GridTooLarge,
                $"{fault.Message} But most values lie within {TextFormat.Number(spread, 2)} of each other, and so coarse a step would hide how they differ."
            );
        }
    }

    public static decimal PowerOfTenBelow(double value)
    {
        decimal power = 1e-20m;
        while (power < 1e25m && (double)power * 10 <= value)
            power *= 10;
        return Decimals.Trim(power);
    }

    /// <summary>The distance between the 10th and the 90th percentile, or where most values are equal, between the extremes.</summary>
    private static double Spread(Variable variable) =>
        (double)(
            variable.Quantile(0.9) - variable.Quantile(0.1) is > 0 and var middle ? middle
            : variable.Values.Length > 10 ? variable.Values[^2] - variable.Values[1]
            : 0
        );

    private static string Warning(decimal step, string? unit) =>
        $"The values have too many digits to add up exactly, so they were rounded to steps of {$"{TextFormat.Of(Decimals.Trim(step))} {unit}".TrimEnd()}. That is far finer than their spread. To choose another step, give -RoundTo.";
}
