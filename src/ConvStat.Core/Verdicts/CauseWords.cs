using ConvStat.Findings;

namespace ConvStat.Verdicts;

/// <summary>The usual causes of each pattern. Stages, stalls and timeouts are named only for values that are times.</summary>
internal static class CauseWords
{
    /// <returns>Null where nothing can be said without knowing what the values are.</returns>
    public static string? Of(Cause cause, bool areTimes) =>
        (cause, areTimes) switch
        {
            (Cause.GeneralChange, _) => "A change that touches most observations usually does this.",
            (Cause.MoreThanSum, true) => "A stage may be missing.",
            (Cause.MoreThanSum, false) => "That is more than additive.",
            (Cause.LessThanSum, true) => "The stages may overlap, or one may be counted twice.",
            (Cause.LessThanSum, false) => "That is less than additive.",
            (Cause.Stalls, true) => "A change in occasional stalls, retries or timeouts usually does this.",
            (Cause.StallsOutsideStages, true) => "Occasional stalls or retries outside the stages usually do this.",
            (Cause.StallsOutsideStages, false) => "Its largest values are more than additive.",
            (Cause.CappedTotal, true) => "A timeout or a cap on the total usually does this.",
            (Cause.CappedTotal, false) => "Its largest values are less than additive, as they are under a ceiling.",
            (Cause.DefaultValue, true) => "A timeout, a cap or a default value usually does this.",
            (Cause.DefaultValue, false) => "A cap or a default value usually does this.",
            (Cause.MixedConditions, _) => "A change in how mixed the conditions are usually does this.",
            (Cause.TermsCompensate, _) => $"One {(areTimes ? "stage" : "term")} may make up for another.",
            (Cause.TermsRiseTogether, true) => "The stages may slow down together, which -Correlated allows for.",
            (Cause.TermsRiseTogether, false) => "The terms may rise together, which -Correlated allows for.",
            (Cause.BeyondSharedLoad, true) =>
                "That is more than a shared load explains, so time may be missing from some requests.",
            (Cause.BeyondSharedLoad, false) => "That is more than terms that rise together explain.",
            (Cause.MultipleOfOneDraw, _) =>
                "A multiple such as 2*A is one draw doubled, which varies more than two independent draws do. For those, write repeat(2, A).",
            (Cause.SubtractedControl, _) =>
                "Subtracting a control adds its spread to the side, and does not remove it. Add the control to the other side instead.",
            (Cause.WiderThanFamily, _) =>
                "The spread is too wide for this family. Conditions that differ between observations usually do this. For counts without an upper limit, try -Family NegativeBinomial.",
            (Cause.NarrowerThanFamily, _) => "The spread is too narrow for this family.",
            (Cause.ExcessZeros, _) =>
                "There are too many zeros for this family, as when some observations could not have had any event.",
            (Cause.WrongRange, _) => "Check the distribution's range.",
            (Cause.UnreliableMethod, _) =>
                "The test found a difference, though the estimated distributions are the same. Use the default method, Regularized.",
            _ => null,
        };
}
