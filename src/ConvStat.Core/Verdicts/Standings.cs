using ConvStat.Methods.Allowances;
using ConvStat.Results;

namespace ConvStat.Verdicts;

/// <summary>What a result means for its group, the most harmful first.</summary>
internal enum Standing
{
    Higher,
    Unlike,
    Lower,
    TooFew,
    Open,
    Kept,
}

/// <summary>A result in a word or two, for a table or a count. It needs only what a stored result has.</summary>
internal static class Standings
{
    public static Standing Of(TestResultData result)
    {
        // Where the sides hardly overlap, a few outliers can still turn the means around.
        double excess =
            result.Episode is not null || result.MeanIsClear ? result.Excess
            : result.Size is { Gap: > 0.9, Percentiles: [var first, ..] }
                ? result.Sign * (double)(first.Left - first.Right)
            : 0;
        return result.Conclusion switch
        {
            Conclusion.Different when result.Direction is { } direction => direction == Direction.Higher
                ? Standing.Higher
                : Standing.Lower,
            Conclusion.Different => excess == 0 ? Standing.Unlike
            : excess > 0 ? Standing.Higher
            : Standing.Lower,
            Conclusion.TooFewData => Standing.TooFew,
            _ when result is { DiffersOtherWay: true, Direction: Direction.Higher, Question: Question.Baseline } =>
                Standing.Lower,
            Conclusion.Inconclusive => Standing.Open,
            _ => Standing.Kept,
        };
    }

    /// <param name="areTimes">Whether higher values are slower.</param>
    public static string Label(TestResultData result, bool areTimes) =>
        (Of(result), result.Question) switch
        {
            (Standing.Higher, Question.Baseline) => areTimes ? "slower" : "higher",
            (Standing.Lower, Question.Baseline) => areTimes ? "faster" : "lower",
            (Standing.Higher, Question.Stages)
                when areTimes && (result.StoredVerdict ?? result.Diagnosis).Contains(Level.MissingStage) =>
                "missing time",
            (Standing.Higher or Standing.Lower or Standing.Unlike, Question.Stages) => "not adding up",
            (Standing.Unlike, Question.Baseline) => "changed",
            _ => Wording.Headline(result),
        };
}
