namespace ConvStat.Verdicts;

/// <summary>One side varies more than the other.</summary>
internal static class Spread
{
    public static Finding? Describe(Evidence found)
    {
        var (own, other) = (found.Roles.Subject.Variance, found.Roles.Reference.Variance);
        double noise = found
            .Roles.Left.Variables.Concat(found.Roles.Right.Variables)
            .Where(variable => variable.Size > 0)
            .Sum(variable =>
                Math.Max(0, variable.CentralMoment(4) - Math.Pow(variable.CentralMoment(2), 2)) / variable.Size
            );
        if (
            Math.Abs(own - other) <= 2.5 * Math.Sqrt(found.DesignEffect * noise)
            || Math.Abs(own - other) <= 0.02 * Math.Max(own, other)
        )
            return null;
        string cause =
            !found.Roles.HasStages ? "A change in how mixed the conditions are, such as uneven load, usually does this."
            : own < other ? "One stage may make up for another."
            : found.Result.Correlated
                ? "That is more than a shared load explains, so time may be missing from some requests."
            : "The stages may slow down together, which -Correlated allows for.";
        return new(
            $"{(found.MeanIsClear ? $"{found.MeanSentence()} " : "The means agree, but ")}{found.Subject} varies {(own > other ? "more" : "less")}: its standard deviation is {Evidence.Amount(Math.Sqrt(own))}, against {Evidence.Amount(Math.Sqrt(other))} for {found.Reference}.",
            found.Roles.HasStages && Math.Abs(found.MeanExcess) > 1.5 * found.MeanReach + Rounding.Usual(found.Roles)
                ? Level.Cause(found, found.MeanExcess > 0)
                : cause
        );
    }
}
