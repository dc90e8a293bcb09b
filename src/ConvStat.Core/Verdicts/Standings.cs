using ConvStat.Findings;
using ConvStat.Methods.Allowances;
using ConvStat.Results;

namespace ConvStat.Verdicts;

/// <summary>What a result means for its group, the most harmful first.</summary>
internal enum Standing
{
    Higher,
    DifferentShape,
    Lower,
    TooFewData,
    Inconclusive,
    NoDifference,
}

/// <summary>A result in a word or two, for a table or a count. It needs only what a stored result has.</summary>
internal static class Standings
{
    public static Standing Of(TestResultData result) =>
        (result.Conclusion, result.FindingKind) switch
        {
            (_, FindingKind.Higher or FindingKind.MoreThanSum or FindingKind.Surge) when Counts(result) =>
                Standing.Higher,
            (_, FindingKind.Lower or FindingKind.LessThanSum) when Counts(result) => Standing.Lower,
            (Conclusion.Different, _) => BySize(result),
            (Conclusion.TooFewData, _) => Standing.TooFewData,
            (Conclusion.Inconclusive, _) => Standing.Inconclusive,
            _ => Standing.NoDifference,
        };

    /// <param name="areTimes">Whether higher values are slower.</param>
    public static string Label(TestResultData result, bool areTimes) =>
        (Of(result), result.Question) switch
        {
            (Standing.Higher or Standing.Lower, Question.Baseline) => Vocabulary.Comparative(
                Of(result) == Standing.Higher,
                areTimes
            ),
            (Standing.Higher, Question.Stages) when areTimes && result.FindingKind == FindingKind.MoreThanSum =>
                "missing time",
            (Standing.Higher or Standing.Lower or Standing.DifferentShape, Question.Stages) => "not adding up",
            (Standing.DifferentShape, Question.Baseline) => "changed",
            _ => Wording.Headline(result),
        };

    /// <summary>Against a baseline, a change in the direction that does not count is still worth a word.</summary>
    private static bool Counts(TestResultData result) =>
        result.Conclusion == Conclusion.Different
        || (result.Question == Question.Baseline && result.Conclusion != Conclusion.TooFewData);

    /// <summary>For a kind of difference that has no direction of its own.</summary>
    private static Standing BySize(TestResultData result)
    {
        // Where the sides hardly overlap, a few outliers can still turn the means around.
        double excess =
            result.Direction is { } direction ? (direction == Direction.Higher ? 1 : -1)
            : result.Episode is not null || result.MeanIsClear ? result.Excess
            : result.Size is { Gap: > Thresholds.NoOverlapGap, Percentiles: [var first, ..] }
                ? result.Sign * (double)(first.Left - first.Right)
            : 0;
        return excess == 0 ? Standing.DifferentShape
            : excess > 0 ? Standing.Higher
            : Standing.Lower;
    }
}
