using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Verdicts;

/// <summary>One side is about a thousand or a million times the other, as seconds and milliseconds are.</summary>
internal static class Units
{
    public const string Differ = "The units seem to differ";

    public static Finding? Describe(Evidence found) =>
        Advice(found.Roles) is { } advice
            ? new(
                $"{found.Subject} averages {Evidence.Amount(found.Roles.Subject.Mean)}, and {found.Reference} {Evidence.Amount(found.Roles.Reference.Mean)}.",
                advice
            )
            : null;

    public static string? Advice(Roles roles)
    {
        if (!IsMostlyPositive(roles.Left) || !IsMostlyPositive(roles.Right))
            return null;
        var (small, large) = roles.Left.Mean < roles.Right.Mean ? (roles.Left, roles.Right) : (roles.Right, roles.Left);
        decimal factor = (large.Mean / small.Mean) switch
        {
            > 200 and < 5e3 => 1_000,
            > 2e5 and < 5e6 => 1_000_000,
            > 2e8 and < 5e9 => 1_000_000_000,
            _ => 0,
        };
        if (factor == 0)
            return null;

        // Against a baseline one text names both sides, and only the left can be scaled alone.
        var side =
            roles.Right.IsBaseline || roles.Right.Formula is null ? roles.Left
            : large.Variables.Count < small.Variables.Count ? large
            : small;
        string scaled = TextFormat.Argument(side.Formula!.Times(side == small ? factor : 1 / factor).ToString());
        return $"{Differ}, as seconds and milliseconds do. If so, write {scaled} for {side.Text}"
            + (roles.Right.IsBaseline ? $", with -Right {TextFormat.Argument(roles.Right.Formula!.ToString())}." : ".");
    }

    /// <summary>A rate of rare events can grow a thousandfold in one unit.</summary>
    private static bool IsMostlyPositive(LinearModel side) =>
        side.Mean > 0
        && side.Variables.Any(variable => variable.Values[Vectors.Quantile(variable.Probabilities, 0.5)] > 0);
}
