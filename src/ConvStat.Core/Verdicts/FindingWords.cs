using System.Text.RegularExpressions;
using ConvStat.Findings;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Results;

namespace ConvStat.Verdicts;

/// <summary>A finding in sentences, for the console, the summary and the reports alike.</summary>
internal sealed class FindingWords(TestResultData result)
{
    private readonly Vocabulary words = new(result);

    public string Describe(Finding finding)
    {
        var sentences = finding.Facts.Select(fact => Sentence(fact, finding.Kind)).OfType<string>().ToList();

        // A surge within the episode that was just dated is not dated again.
        if (
            finding.Facts is [TypicalShift { When: { } when }, Surge surge, ..]
            && (surge.When?.From, surge.When?.To) == (when.From, when.To)
        )
            sentences[1] = Surge(surge);

        // A rejection by the means or over time has no check of its own to show that the allowance was exceeded.
        if (result.Within is { } within && finding.Facts is [MeanShift or StageExcess or TypicalShift, ..])
            sentences[0] = $"{sentences[0].TrimEnd('.')}, which is beyond the allowance of {within}.";
        return string.Join(" ", sentences);
    }

    /// <summary>A fact that a result must mention although it is not rejected.</summary>
    public string? Caveat(Fact fact) =>
        fact is PercentileShift shift
            ? $"But {Percentile(shift)}. A tolerance does not see so thin a tail, and -Within does."
            : Sentence(fact, FindingKind.SamplingTimes);

    /// <summary>What to do about units that seem to differ.</summary>
    /// <param name="canRename">Whether the command can name the baseline's side apart, which a check cannot.</param>
    public static string Remedy(UnitsDiffer units, bool canRename) =>
        "The units seem to differ, as seconds and milliseconds do. If so, "
        + (
            !canRename ? "give each log's unit with -Unit where it is read."
            : units.Baseline is { } baseline
                ? $"write {TextFormat.Argument(units.Scaled)} for {units.Side}, with -Right {TextFormat.Argument(baseline)}."
            : $"write {TextFormat.Argument(units.Scaled)} for {units.Side}."
        );

    private static string When(Extent? episode, string sentence) =>
        episode is null ? sentence : $"{TextFormat.Capital(ExtentWords.Of(episode))}, {sentence}";

    private string? Sentence(Fact fact, FindingKind kind) =>
        fact switch
        {
            TypicalShift(var episode, var own, var other) => When(
                episode,
                $"{words.Subject} is {words.Moved(own - other)} than {words.Than}: typically {words.Amount(own)} against {words.Amount(other)}."
            ),
            StageExcess(var episode, var excess, _) => When(
                episode,
                $"{(episode is null ? "Over the whole period, " : "")}{words.Subject} is {words.Moved(excess)} than {words.Than}."
            ),
            Surge surge => When(surge.When, Surge(surge)),
            LesserIncident(var when, var own, var usual) => When(
                when,
                $"{words.Subject} was typically {words.Amount(own)}, where {words.Amount(usual)} is usual."
            ),
            MeanShift shift => Mean(shift),
            BeyondAllowance(var check) => new AllowanceWords(result).Beyond(check),
            Means(var own, var other) =>
                $"{words.Subject} averages {Vocabulary.Number(own)}, and {words.Reference} {Vocabulary.Number(other)}.",
            PercentileShift shift => $"The sides differ in the tail: {Percentile(shift)}.",
            ShareShift shares => kind switch
            {
                FindingKind.Tail => $"The sides differ in the tail: {Shares(shares)}.",
                FindingKind.Shape =>
                    $"The sides differ, in no one clear way. The gap is widest at {words.Value(shares.Value)}: {Shares(shares)}.",
                _ => $"The shares differ: {Shares(shares)}.",
            },
            Peak(var value, var own, var other) =>
                $"The sides differ at one value: {TextFormat.Percent(own)} of {words.Subject} is exactly {words.Value(value)}, against {TextFormat.Percent(other)} of {words.Reference}.",
            SpreadShift(var own, var other, var meansAgree) =>
                $"{(meansAgree ? "The means agree, but " : "")}{words.Subject} varies {(own > other ? "more" : "less")}: its standard deviation is {words.Amount(own)}, against {words.Amount(other)} for {words.Reference}.",
            ImpossibleValues(var commonest, var share) =>
                $"{words.Subject} reaches sums that the expected distribution rules out, most often at {words.Value(commonest)}: {TextFormat.Percent(share)} of its sums are impossible.",
            SharedLoad(var excess, var isRounded, var rounding) =>
                $"{(excess is { } by ? $"The means differ by only {words.Amount(Math.Abs(by))}{(isRounded ? ", as rounding down can make them" : "")}" : "The means add up")}, but {words.Subject} varies more than {words.Reference} would if they were independent. "
                    + $"The {(result.AreTimes ? "stages seem to rise together, as under a shared load" : "terms seem to rise together")}, and {(rounding > 0 ? $"-Within {TextFormat.Of(rounding)} " : "")}-Correlated allows for it.",
            RoundingExplains(var most) =>
                $"If the times are rounded down, rounding alone could cause this much, and -Within {TextFormat.Of(most)} allows for it.",
            RoundingExplainsPart(var usual) => $"Rounding down would explain only about {words.Amount(usual)}.",
            UnitsDiffer units => Remedy(units, canRename: !result.IsFromCheck),
            DifferentTimes({ } same) =>
                $"The variables were sampled at different times. At the same times, {words.Subject} is {words.Moved(same.Excess)}, give or take {words.Amount(same.Reach)}.",
            DifferentTimes =>
                "The variables were sampled at different times, with too little in common to compare them at the same times.",
            SkippedStage(var stage, var share) =>
                $"Or {stage} was skipped in the {TextFormat.Percent(share)} of rows that lack it: if so, name what stands there with -ZeroValue, as in -ZeroValue '-'.",
            StageToBlame({ Before: { } before } change) =>
                $"{change.Stage} accounts for most of it: its mean went from {words.Amount(before)} to {words.Amount(before + change.Change)}.",
            StageToBlame(var change) => $"{change.Stage} accounts for most of it.",
            WhereverInBuckets(_, var least) =>
                $"The sides differ wherever the values lie within their buckets. Even where they lie closest, {Regex.Replace(least is ShareShift shares ? $"{Shares(shares)}." : Sentence(least, kind)!, @"\AThe ", "the ")}",
            EdgeToAdd(var variable, var share, var lower, var upper, var edge, var unit) =>
                $"The buckets limit what can be seen: {TextFormat.Percent(share)} of {variable} is known only to lie {(upper is null ? $"at {TextFormat.Of(Decimals.Trim(lower))} or above" : $"between {TextFormat.Of(Decimals.Trim(lower))} and {TextFormat.Of(Decimals.Trim(upper.Value))}")}. Add an edge at {TextFormat.Of(Decimals.Trim(edge))}{(unit is null ? "" : $" {unit}")}.",
            OutsideStages => "Most of it is outside the stages.",
            Dependence(var ratio) => Dependence(ratio),
            SideToTry(var side, var written) =>
                $"The side {TextFormat.Argument(side)} fits the data better: try it in place of {written}.",
            LikelyCause(var cause) => CauseWords.Of(cause, result.AreTimes),
            _ => throw new ArgumentOutOfRangeException(nameof(fact)),
        };

    private static string Dependence(double? ratio) =>
        ratio is not { } times
            ? "The variables depend on each other, which may or may not affect their sum."
            : "The variables depend on each other in a way that changes their sum."
                + (
                    Math.Abs(times - 1) < Thresholds.LeastSpreadChange ? ""
                    : times > 1
                        ? $" Its spread is {TextFormat.Percent(times - 1)} wider than that of independent terms: they tend to rise together."
                    : $" Its spread is {TextFormat.Percent(1 - times)} narrower than that of independent terms: one tends to make up for another."
                );

    private string Surge(Surge surge)
    {
        bool isHigher = surge.Direction == Direction.Higher;
        string what = result.AreTimes
            ? $"requests took {(isHigher ? "over" : "under")} {words.Amount(surge.Limit)}"
            : $"values of {words.Subject} were {(isHigher ? "above" : "below")} {words.Amount(surge.Limit)}";
        string before =
            surge.Other.Count == 0
                ? "none"
                : $"{TextFormat.Count(surge.Other.Count)} of {TextFormat.Count(surge.Other.Size)}";
        return $"{TextFormat.Count(surge.Own.Count)} of {(surge.When is null ? "" : "the period's ")}{TextFormat.Count(surge.Own.Size)} {what}, against {before} in the baseline.";
    }

    private string Mean(MeanShift shift)
    {
        var (lower, upper) = shift.Interval ?? default;
        string near = Vocabulary.Number(Math.Min(Math.Abs(lower), Math.Abs(upper))),
            far = Vocabulary.Number(Math.Max(Math.Abs(lower), Math.Abs(upper)));
        return $"{words.Subject} is {words.Moved(shift.Excess)} on average than {words.Reference}{(near == far ? "" : $" ({near} to {far})")}"
            + (shift.Ceiling is { } ceiling ? $", if the few values above {words.Value(ceiling)} count as that." : ".");
    }

    private string Percentile(PercentileShift shift) =>
        $"the {TextFormat.Ordinal(shift.Percent)} percentile is {words.Value(shift.Own)} for {words.Subject}, and {words.Value(shift.Other)} for {words.Reference}";

    private string Shares(ShareShift shares)
    {
        var (own, other) = Vocabulary.Apart(100 * shares.Own, 100 * shares.Other);
        return $"{own}% of {words.Subject} is {(shares.IsAbove ? "above" : "at most")} {words.Value(shares.Value)}, against {other}% of {words.Reference}";
    }
}
