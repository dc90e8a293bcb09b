using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Verdicts;

/// <summary>Servers round times down. Each stage then loses half a step on average, and their total only one half.</summary>
internal static class Rounding
{
    public static Finding? Describe(Evidence found) =>
        CouldCause(found, found.MeanExcess)
        && found.MeanExcess - found.MeanReach <= 1.5 * Usual(found.Roles)
        && found.ShareOfArea(0) >= 0.6
            ? new(
                found.MeanSentence(),
                $"If the times are rounded down, rounding alone could cause this much, and -Within {TextFormat.Of(Most(found.Roles))} allows for it."
            )
            : null;

    /// <summary>False where the allowance covers rounding already, since it then cannot be why the test rejects.</summary>
    public static bool CouldCause(Evidence found, double excess) =>
        Most(found.Roles) is > 0 and var most
        && !(found.Result.Within?.Amount >= most)
        && excess > 0
        // Outliers widen the mean's interval, but not a capped excess, which stood out by more than twice its error.
        && excess - (found.Capped is null ? found.MeanReach : excess / 2) < (double)most;

    /// <summary>A sentence to add to another cause, where rounding could be a good part of the excess.</summary>
    public static string Part(Evidence found) =>
        found.Checks is null && Usual(found.Roles) is var usual && usual >= 0.2 * found.Excess
            ? $" Rounding down would explain only about {Evidence.Amount(usual)}."
            : "";

    /// <summary>What rounding down usually puts between a total and its stages.</summary>
    public static double Usual(Roles roles) =>
        Most(roles) == 0
            ? 0
            : (double)(
                roles.Reference.Variables.Sum(stage => stage.Step) - roles.Subject.Variables.Sum(total => total.Step)
            ) / 2;

    /// <summary>The most that it can. That is 0 for sums of only a step or so for each stage, which are counts and not times.</summary>
    public static decimal Most(Roles roles)
    {
        if (!roles.HasStages)
            return 0;
        decimal stages = roles.Reference.Variables.Sum(stage => stage.Step),
            total = roles.Subject.Variables.Sum(each => each.Step);
        return roles.Reference.Mean < 1.5 * (double)stages || total >= stages
            ? 0
            : Decimals.Trim(
                roles.Reference.Variables.All(stage => stage.Step <= total)
                    ? stages - roles.Reference.Variables.Min(stage => stage.Step)
                    : stages
            );
    }
}
