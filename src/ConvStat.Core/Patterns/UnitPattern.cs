using ConvStat.Findings;
using ConvStat.Hypotheses;

namespace ConvStat.Patterns;

/// <summary>One side is about a thousand or a million times the other, as seconds and milliseconds are.</summary>
internal static class UnitPattern
{
    public static Finding? Describe(Roles roles) =>
        Remedy(roles) is { } remedy
            ? Finding.Of(FindingKind.Units, new Means(roles.Subject.Mean, roles.Reference.Mean), remedy)
            : null;

    /// <returns>Null where both units are known, since the sides are then in the same one.</returns>
    public static UnitsDiffer? Remedy(Roles roles)
    {
        if (
            (roles.Left.Unit is not null && roles.Right.Unit is not null)
            || !IsMostlyPositive(roles.Left)
            || !IsMostlyPositive(roles.Right)
        )
            return null;
        var (small, large) = roles.Left.Mean < roles.Right.Mean ? (roles.Left, roles.Right) : (roles.Right, roles.Left);
        decimal factor = Array.Find((decimal[])[1_000, 1_000_000, 1_000_000_000], each =>
            Math.Abs(Math.Log(large.Mean / small.Mean / (double)each)) < Math.Log(Thresholds.UnitFactorSlack)
        );
        if (factor == 0)
            return null;

        // Against a baseline one text names both sides, and only the left can be scaled alone.
        var side =
            roles.Right.IsBaseline || roles.Right.Formula is null ? roles.Left
            : large.Variables.Count < small.Variables.Count ? large
            : small;
        return new(
            side.Text,
            side.Formula!.Times(side == small ? factor : 1 / factor).ToString(),
            roles.Right.IsBaseline ? roles.Right.Formula!.ToString() : null
        );
    }

    /// <summary>A rate of rare events can grow a thousandfold in one unit.</summary>
    private static bool IsMostlyPositive(SideModel side) =>
        side.Mean > 0 && side.Variables.Any(variable => variable.Quantile(0.5) > 0);
}
