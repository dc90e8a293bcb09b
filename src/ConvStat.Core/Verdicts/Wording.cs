using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Results;
using ConvStat.Samples;

namespace ConvStat.Verdicts;

/// <summary>A result in words that someone who is not a statistician can act on.</summary>
internal static class Wording
{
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
            Outcome(result),
            result is { Conclusion: not Conclusion.Different, Caveat: { } caveat }
                ? new FindingWords(result).Caveat(caveat)
                : null,
            result is { Conclusion: not Conclusion.Different, FindingKind: { } kind }
                ? $"It is clearly {Vocabulary.Comparative(kind == FindingKind.Higher, result.AreTimes && result.Question == Question.Baseline)}, which does not count."
                : null,
            BurstCost(result),
            result is { BurstRemedy: { } remedy, Conclusion: Conclusion.Different or Conclusion.Equivalent }
                ? $"But the rows come in bursts, so this may be {(result.Conclusion == Conclusion.Different ? "a false alarm" : "too sure")}. {remedy}"
                : null,
            $"({p}{(result.AdjustedPValue == result.Statistic.PValue ? "" : ", adjusted for the other tests")})",
        ];
        return string.Join(" ", sentences.OfType<string>());
    }

    /// <summary>What a rejected result found, without its p-value.</summary>
    public static string Finding(TestResultData result) => new FindingWords(result).Describe(result.Finding!);

    /// <summary>For a check's test that found nothing worse: the typical values, and how large a change could have gone unseen.</summary>
    public static string Unseen(TestResultData result)
    {
        var (words, typical) = (new Vocabulary(result), result.Typical!);
        string change = result.AreTimes && result.Direction != Direction.Lower ? "slowdown" : "change",
            values =
                $"{words.Subject} is typically {words.Amount(typical.After)}, against {words.Amount(typical.Before)} in the baseline.";
        if (result is { Tolerance: not null, Size: { } size })
            return $"{values} {AtMost(result, size)}";
        if (result is { OnlyPercentiles: true, Size.Percentiles: { } percentiles })
            return string.Join(
                " ",
                percentiles.Select(each => UnseenAt(each, result.Direction == Direction.Lower, change, words))
            );
        if (result is { Caveat: EdgeToAdd edge, HasSums: false })
            return $"{values} A {change} within one bucket could have gone unseen. {new FindingWords(result).Caveat(edge)}";
        return typical.LeastFound is not { } least ? values
            : typical.Before <= 0 ? $"{values} A {change} to {words.Amount(least)} could have gone unseen."
            : $"{values} A {change} of up to about {TextFormat.Number(Decimals.ToDigits(100 * Math.Abs(least / typical.Before - 1), 2))}% could have gone unseen.";
    }

    private static string UnseenAt(PercentileComparison percentile, bool isLower, string change, Vocabulary words) =>
        $"The {TextFormat.Ordinal(percentile.Percent)} percentile of {words.Subject} is {words.Value(percentile.Left)}, against {words.Value(percentile.Right)} in the baseline. "
        + (
            (isLower ? percentile.LeftLower : percentile.LeftUpper) is { } reach
            && (isLower ? percentile.RightUpper : percentile.RightLower) is { } from
                ? $"A {change} from {words.Value(from)} to {words.Value(reach)} could have gone unseen."
                : $"With so few values, a {change} of any size could have gone unseen there."
        );

    private static string Outcome(TestResultData result) =>
        (result.Conclusion, result.Size, result.Tolerance) switch
        {
            (Conclusion.TooFewData, _, _) => $"There are too few data to tell: {TooFew(result)}",
            (Conclusion.Different, { } size, { } tolerance) =>
                $"{Finding(result)} The gap is at least {Points(size.GapLower)}, and the tolerance is {Points(tolerance)}.",
            (Conclusion.Different, _, _) => Finding(result),
            _ when result.Checks is { } checks => new AllowanceWords(result).Assurance(checks),
            (Conclusion.Equivalent, { } size, { } tolerance) =>
                $"The sides agree within the tolerance of {Points(tolerance)}. {AtMost(result, size)}",
            (Conclusion.Inconclusive, { } size, { } tolerance) =>
                $"The data do not settle whether the gap is within the tolerance of {Points(tolerance)}. {AtMost(result, size)}{(result.HasRanges ? "" : " More data would tell.")}",
            (_, { MeanInterval: var (lower, upper) }, _) when result.IsAboutMeans =>
                $"No difference {(result.Direction is null ? "" : "in that direction ")}was found. {MeanBounds(result, lower, upper)}",
            (_, { } size, _) => $"No difference was found. {AtMost(result, size)}",
            _ => "No dependence was found that changes the sum. One too weak for these rows to show remains possible.",
        };

    private static string TooFew(TestResultData result)
    {
        long least = result.SampleSizes.Min();
        return result.HasTinySample
                ? $"{result.Variables[result.SampleSizes.IndexOf(least)]} has only {TextFormat.Counted(least, "observation")}. Collect at least {TextFormat.Of(TestResultData.LeastObservations)} of each variable, and far more to see a small difference."
            : result.SmallestSize < TestResultData.LeastObservations
                ? $"a variable is drawn so many times that its observations are worth only {TextFormat.Counted((long)result.SmallestSize, "value")} of the side. Collect at least {TextFormat.Of(TestResultData.LeastObservations)} observations for each draw."
            : $"the sides' shares differ by up to {Points(result.Size!.Gap)}, but "
                + result.BlockKind switch
                {
                    null => "with so few observations chance could do this. Collect more.",
                    BlockKind.Cluster => "with so few clusters chance could do this. Collect more clusters.",
                    _ =>
                        "the rows come in so few bursts that chance could do this. Look at the report's timeline, or collect a longer period.",
                };
    }

    private static string MeanBounds(TestResultData result, double lower, double upper)
    {
        var words = new Vocabulary(result);
        (lower, upper) = result.Sign > 0 ? (lower, upper) : (-upper, -lower);
        return $"With {Confidence(result)} confidence, the mean of {words.Subject} is between {words.Moved(lower)} and {words.Moved(upper)} than that of {words.Reference}.";
    }

    private static string Confidence(TestResultData result) => TextFormat.Percent(1 - result.Alpha);

    private static string AtMost(TestResultData result, DifferenceSize size) =>
        size.GapUpper >= 1
            ? $"The {(result.Caveat is EdgeToAdd ? "buckets are too wide" : "samples are too small")} to rule out a gap of any size."
            : $"With {Confidence(result)} confidence, the shares at any threshold differ by at most {Points(size.GapUpper)}{(result is { Tolerance: not null, Direction: not null } ? " in the direction that counts" : "")}.";

    private static string Points(double share) =>
        TextFormat.Number(100 * share, share >= 0.995 ? 3 : 2) is var number && number == "1"
            ? "1 point"
            : $"{number} points";

    private static string? BurstCost(TestResultData result)
    {
        // The design effect is that of the plain test, in which an episode itself counts as a burst.
        if (
            result
            is not {
                DesignEffect: >= Thresholds.LeastDesignEffect and var effect,
                Episode: null,
                Within: null,
                Correlated: false,
                IsAboutMeans: false
            }
        )
            return null;
        double count = result.Observations;
        return $"Since they come in {(result.BlockKind == BlockKind.Cluster ? "clusters" : "bursts")}, these {TextFormat.Count(count)} observations weigh as much as {TextFormat.Count(Decimals.ToDigits(Math.Max(1, count / effect), 2))} independent ones.";
    }
}
