namespace ConvStat.Verdicts;

/// <summary>One side is higher than the other throughout.</summary>
internal static class Level
{
    public const string MissingStage = "A stage may be missing.";

    public static Finding? Describe(Evidence found) =>
        !found.MeanIsClear || found.ShareOfArea(0) < 0.7
            ? null
            : new(found.MeanSentence(), Cause(found, found.MeanExcess > 0));

    public static string Cause(Evidence found, bool higher) =>
        !found.Roles.HasStages ? "A change that touches most observations usually does this."
        : higher ? $"{MissingStage}{Rounding.Part(found)}"
        : "The stages may overlap, or one may be counted twice.";
}
