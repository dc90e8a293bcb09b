namespace ConvStat.Verdicts;

/// <summary>The sides part for some of the period, or in every seventh of it.</summary>
internal static class Timing
{
    public static Finding? Describe(Evidence found) =>
        Sentence(found) is { } sentence && !Rounding.CouldCause(found, found.Excess)
            ? new(
                $"{sentence}.",
                found.Roles.HasStages ? Level.Cause(found, found.Excess > 0) : RareValues.Describe(found)?.What
            )
            : null;

    /// <summary>Without its full stop.</summary>
    public static string? Sentence(Evidence found)
    {
        string reference = found.Reference == $"baseline {found.Subject}" ? "in the baseline" : found.Reference;
        string excess =
            $"{found.Subject} is {Evidence.Amount(Math.Abs(found.Excess))} {(found.Excess > 0 ? "higher" : "lower")} than {reference}";
        return found.Result.Episode is { When: var when } ? $"{Evidence.Capital(when)}, {excess}"
            : found.StandsOutThroughout && !found.MeanIsClear ? $"Over the whole period, {excess}"
            : null;
    }
}
