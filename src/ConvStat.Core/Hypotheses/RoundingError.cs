using ConvStat.Numerics;

namespace ConvStat.Hypotheses;

/// <summary>
/// How far rounding alone can put a total from the sum of its stages. Servers round times down, so each stage loses up to
/// one step, and half a step on average, while their total loses that only once.
/// </summary>
/// <param name="Most">The largest difference that rounding can cause.</param>
/// <param name="Usual">The difference that it causes on average.</param>
internal readonly record struct RoundingError(decimal Most, double Usual)
{
    /// <summary>Fewer distinct values than this may all be multiples of a large number by chance or by design.</summary>
    private const int LeastValuesToShowStep = 8;

    public static RoundingError Of(Roles roles)
    {
        if (!roles.HasStages)
            return default;

        // The stages of one log share a step. One that is always 0, or always a multiple of 100, says nothing about it.
        Variable[] stages = [.. roles.Reference.Measured];
        decimal totalStep = Step(roles.Subject.Measured),
            step = stages.Sum(stage => stage.Values.Length) >= LeastValuesToShowStep
                ? Step(stages)
                : Step([.. stages, .. roles.Subject.Measured]);
        int added = roles.Reference.MostAdded,
            losses = added - (totalStep >= step ? 1 : 0);
        return new(Decimals.Trim(losses * step), Math.Max(0, (double)(added * step - totalStep) / 2));
    }

    /// <summary>The step in which some variables were recorded: the greatest that divides all their values.</summary>
    public static decimal Step(IEnumerable<Variable> variables) =>
        variables.Select(variable => variable.Divisor).Aggregate(0m, Decimals.Gcd) is > 0 and var step ? step : 1;
}
