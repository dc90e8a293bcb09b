using ConvStat.Methods.Allowances;

namespace ConvStat.Verdicts;

/// <summary>The words for -Within and -Correlated: the percentile or part that decided, both values, and the allowance.</summary>
internal static class AllowanceWords
{
    /// <summary>For a result that is rejected.</summary>
    public static string Beyond(Evidence found)
    {
        var (checks, within) = (found.Checks!, found.Result.Within);
        string? timing = Timing.Sentence(found);
        if (found.Result.Episode is null && checks.AnyIsBeyond)
            return $"{Evidence.Capital(Values(found, checks.Ranked[0]))}{(within is null ? "" : $", which is beyond {Room(within, checks.Ranked[0].Values.Room)}")}.";
        string beyond = within is null
            ? ""
            : $", which is beyond {Room(within, within.Room((found.Capped ?? found.Roles).Reference.Mean))}";
        return $"{timing ?? found.MeanSentence().TrimEnd('.')}{beyond}.";
    }

    /// <summary>For a result that is not. Null without checks.</summary>
    public static string? Assurance(Evidence found)
    {
        if (found.Checks is not var (ranked, open, _))
            return null;
        var deepest = ranked
            .OrderByDescending(check => check.Feature.From)
            .ThenByDescending(check => check.Feature.To)
            .First();
        string reach = deepest.Feature.IsWhole
            ? "in the mean, which is all that samples this small can show"
            : $"as far into the tail as {Name(deepest.Feature)}";
        if (found.Result.Within is not { } within)
            return $"No difference was found beyond what terms that rise together could give, {reach}. {Evidence.Capital(Values(found, ranked.Find(check => check.Feature.IsWhole)!))}.";
        if (open is [var first, ..])
        {
            var names = open.Select(check => check.Feature).Distinct().Select(Name).ToList();
            string unsettled = names.Count is 2 or 3
                ? $"{TextFormat.List(names.Take(names.Count - 1))} or {names[^1]}"
                : TextFormat.List(names, 3);
            return $"The data do not settle {unsettled}. "
                + $"{Evidence.Capital(Values(found, first))}, with {Room(within, first.Values.Room)}. More data or a wider allowance would tell.";
        }
        string stays = found.Result.Direction switch
        {
            Direction.Higher => "is no higher than",
            Direction.Lower => "is no lower than",
            _ => "agrees with",
        };
        return $"{found.Subject} {stays} {found.Reference} within the allowance of {within}, {reach}. {Evidence.Capital(Values(found, ranked.Find(check => check.Feature.IsWhole) ?? deepest))}.";
    }

    private static string Name(Feature feature) =>
        feature.IsPercentile ? $"the {TextFormat.Ordinal(100 * feature.From)} percentile"
        : feature.IsWhole ? "the mean"
        : $"the {(feature.From > 0 ? "highest" : "lowest")} {TextFormat.Percent(feature.To - feature.From)}";

    private static string Values(Evidence found, AllowanceCheck check)
    {
        var (feature, (own, other, _)) = (check.Feature, check.Values);
        int digits = feature.IsPercentile ? 12 : 3;
        while (
            digits < 12
            && Math.Abs(own - other) > 1e-9
            && check.Excess > 0
            && TextFormat.Number(own, digits) == TextFormat.Number(other, digits)
        )
            digits++;
        string limit =
            feature.IsPercentile || feature.IsWhole || found.Roles.Reference.Variables.Count == 1 ? ""
            : check.Direction == Direction.Higher ? "at most "
            : "at least ";
        return $"{(feature.IsPercentile || feature.IsWhole ? "" : "the mean of ")}{Name(feature)} is {TextFormat.Number(own, digits)} for {found.Subject}, against {limit}{TextFormat.Number(other, digits)} for {found.Reference}";
    }

    private static string Room(Allowance within, double room) =>
        within.Share == 0 ? $"the allowance of {within}" : $"the allowance of {within} (here {Evidence.Amount(room)})";
}
