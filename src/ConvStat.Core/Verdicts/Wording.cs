using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Results;

namespace ConvStat.Verdicts;

/// <summary>A result in words that someone who is not a statistician can act on.</summary>
internal static class Wording
{
    /// <summary>A smaller design effect is within the noise of its own estimate.</summary>
    private const double LeastDesignEffect = 1.5;

    public static string Headline(TestResultData result) =>
        result.Conclusion switch
        {
            Conclusion.Different => result.Test == TestKind.SubIndependence
                ? "the terms are dependent"
                : "the sides differ",
            Conclusion.Equivalent => result.Within is null ? "within the tolerance" : "within the allowance",
            Conclusion.Inconclusive => "inconclusive",
            Conclusion.TooFewData => "too few data",
            _ => "no difference found",
        };

    public static string Describe(TestResultData result)
    {
        string p = result.AdjustedPValue < 1e-300 ? "p < 1e-300" : $"p = {TextFormat.Number(result.AdjustedPValue, 3)}";
        string?[] sentences =
        [
            Finding(result),
            result.Conclusion == Conclusion.Different ? null : result.Caveat,
            BurstCost(result),
            result is { BurstRemedy: { } remedy, Conclusion: Conclusion.Different or Conclusion.Equivalent }
                ? $"But the rows come in bursts, so this may be {(result.Conclusion == Conclusion.Different ? "a false alarm" : "too sure")}. {remedy}"
                : null,
            $"({p}{(result.AdjustedPValue == result.Statistic.PValue ? "" : ", adjusted for the other tests")})",
        ];
        return string.Join(" ", sentences.OfType<string>());
    }

    private static string Finding(TestResultData result) =>
        (result.Conclusion, result.Size, result.Tolerance) switch
        {
            (Conclusion.TooFewData, { } size, _) when !result.HasTinySample =>
                $"There are too few data to tell: the sides' shares differ by up to {Points(size.Gap)}, but the rows come in so few bursts that chance could do this. Look at the report's timeline, or collect a longer period.",
            (Conclusion.TooFewData, _, _) => TooFew(result),
            (Conclusion.Different, { } size, { } tolerance) =>
                $"{result.Diagnosis} The gap is at least {Points(size.GapLower)}, and the tolerance is {Points(tolerance)}.",
            (Conclusion.Different, _, _) => result.Diagnosis,
            _ when result.Assurance is { } assurance => assurance,
            (Conclusion.Equivalent, { } size, { } tolerance) =>
                $"The sides agree within the tolerance of {Points(tolerance)}. {AtMost(size)}",
            (Conclusion.Inconclusive, { } size, { } tolerance) =>
                $"The data do not settle whether the gap is within the tolerance of {Points(tolerance)}. {AtMost(size)} More data would tell.",
            (_, { } size, _) => $"No difference was found. {AtMost(size)}",
            _ => "No dependence was found that changes the sum. One too weak for these rows to show remains possible.",
        };

    private static string TooFew(TestResultData result)
    {
        long least = result.SampleSizes.Min();
        return $"There are too few data to tell: {result.Variables[result.SampleSizes.IndexOf(least)]} has only {TextFormat.Counted(least, "observation")}. "
            + $"Collect at least {TextFormat.Of(TestResultData.LeastObservations)} of each variable, and far more to see a small difference.";
    }

    private static string AtMost(DifferenceSize size) =>
        size.GapUpper >= 1
            ? "The samples are too small to rule out a gap of any size."
            : $"At any threshold the shares differ by at most {Points(size.GapUpper)}.";

    private static string Points(double share) =>
        TextFormat.Number(100 * share, share >= 0.995 ? 3 : 2) is var number && number == "1"
            ? "1 point"
            : $"{number} points";

    private static string? BurstCost(TestResultData result)
    {
        // The design effect is that of the plain test, in which an episode itself counts as a burst.
        if (
            result
            is not { DesignEffect: >= LeastDesignEffect and var effect, Episode: null, Within: null, Correlated: false }
        )
            return null;
        double count = result.Observations;
        return $"Since they come in bursts or clusters, these {TextFormat.Count(count)} observations weigh as much as {TextFormat.Count(Decimals.Significant(Math.Max(1, count / effect), 2))} independent ones.";
    }
}
