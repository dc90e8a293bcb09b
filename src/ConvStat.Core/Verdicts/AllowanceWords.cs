using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Methods.Allowances;
using ConvStat.Results;

namespace ConvStat.Verdicts;

/// <summary>The words for -Within and -Correlated: the percentile or mean that decided, both values, and the allowance.</summary>
internal sealed class AllowanceWords(TestResultData result)
{
    private readonly Vocabulary words = new(result);

    /// <summary>Whether the reference's tail is known only between two limits: for independent terms, and for terms in lockstep.</summary>
    private bool IsRange => result.Correlated && result.ReferenceTerms > 1;

    /// <summary>For a result that is rejected.</summary>
    public string Beyond(AllowanceCheck check) =>
        $"{TextFormat.Capital(Values(check))}{(result.Within is null ? "" : $", which is beyond {Allowance(check)}")}.";

    /// <summary>For a result that is not.</summary>
    public string Assurance(CheckOutcome checks)
    {
        var deepest = checks
            .Ranked.OrderByDescending(check => check.Feature.From)
            .ThenByDescending(check => check.Feature.To)
            .First();
        string mean = TextFormat.Capital(Values(checks.Ranked.Find(check => check.Feature.IsWhole) ?? deepest)),
            reach = deepest.Feature.IsWhole
                ? $"in the mean{(result.Correlated ? ", which is all that samples this small can show" : "")}"
                : $"as far into the tail as {Name(deepest.Feature)}";
        if (result.Within is not { } within)
            return $"No difference was found beyond what terms that rise together could give. {mean}.{(IsRange ? RareExcess() : "")}";
        if (checks.Unsettled is [var first, ..])
        {
            var names = checks.Unsettled.Select(check => check.Feature).Distinct().Select(Name).ToList();
            string unsettled = names.Count is 2 or 3
                ? $"{TextFormat.List(names.Take(names.Count - 1))} or {names[^1]}"
                : TextFormat.List(names, 3);

            // The values of ranges are those of an extreme placing within their buckets, and would read as estimates.
            return $"The data do not settle {unsettled}."
                + (
                    result.Caveat is EdgeToAdd
                        ? ""
                        : $" {TextFormat.Capital(Values(first))}, with {Allowance(first)}. More data or a wider allowance would tell."
                );
        }

        string stays = result.Direction switch
        {
            Direction.Higher => "is no higher than",
            Direction.Lower => "is no lower than",
            _ => "agrees with",
        };
        return $"{words.Subject} {stays} {words.Reference} within the allowance of {within}, "
            + (IsRange ? $"on average. {mean}.{RareExcess()}" : $"{reach}. {mean}.");
    }

    private static string Name(Feature feature) =>
        feature.IsPercentile ? $"the {TextFormat.Ordinal(100 * feature.From)} percentile"
        : feature.IsWhole ? "the mean"
        : $"the {(feature.From > 0 ? "highest" : "lowest")} {TextFormat.Percent(feature.To - feature.From)}";

    private string RareExcess() =>
        $" Terms that rise together could give a long tail, so a rare {(result.AreTimes ? "stall outside the stages" : "excess")} is not ruled out."
        + (
            result.Remainder is { } column
                ? $" If each row holds every variable, -Property {TextFormat.Argument(column)} settles it."
                : ""
        );

    private string Values(AllowanceCheck check)
    {
        var (feature, (own, other, _)) = (check.Feature, check.Values);
        var (ownText, otherText) =
            feature.IsPercentile || check.Excess > 0
                ? Vocabulary.Apart(own, other, feature.IsPercentile ? 12 : 3)
                : (Vocabulary.Number(own), Vocabulary.Number(other));
        bool isPlain = feature.IsPercentile || feature.IsWhole;
        string limit =
            isPlain || !IsRange ? ""
            : check.Direction == Direction.Higher ? "at most "
            : "at least ";
        return $"{(isPlain ? "" : "the mean of ")}{Name(feature)} is {words.WithUnit(ownText)} for {words.Subject}, against {limit}{words.WithUnit(otherText)} for {words.Reference}";
    }

    private string Allowance(AllowanceCheck check) =>
        $"the allowance of {result.Within}{(result.Within!.Share == 0 ? "" : $" (here {words.Amount(check.Values.Room)})")}";
}
