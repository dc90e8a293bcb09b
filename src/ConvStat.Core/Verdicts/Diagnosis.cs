namespace ConvStat.Verdicts;

/// <summary>A pattern in words: what differs, and what usually causes it.</summary>
internal sealed record Finding(string What, string? Cause);

/// <summary>
/// Says in what way two sides differ. Each pattern is named, with its usual cause, only where it is both clear of chance
/// and most of the difference. Otherwise the widest gap is given.
/// </summary>
internal static class Diagnosis
{
    /// <param name="bulk">Finds what <see cref="Bulk"/> says. That takes a second test, so it is asked only where needed.</param>
    public static string Describe(Evidence found, Func<Finding?>? bulk)
    {
        // These come from how the data were taken, and would make any other cause a guess.
        var artefact = Units.Describe(found) ?? DifferentTimes.Describe(found);
        string what;
        string? cause;
        if (found.Checks is null)
            (what, cause) = artefact ?? Pattern(found, bulk);
        else
            (what, cause) = (
                AllowanceWords.Beyond(found),
                (artefact ?? (found.Roles.HasStages ? Pattern(found, bulk) : null))?.Cause
            );
        string?[] sentences = artefact is not null
            ? [what, cause]
            : [what, Blame.Describe(found) ?? cause, SkippedStages.Describe(found), DifferentTimes.Compared(found)];
        return string.Join(" ", sentences.OfType<string>());
    }

    /// <summary>What a result that is not rejected must still say.</summary>
    public static string? Caveat(Evidence found) => DifferentTimes.Compared(found) ?? Tail.BehindTolerance(found);

    private static Finding Pattern(Evidence found, Func<Finding?>? bulk) =>
        Timing.Describe(found)
        ?? ImpossibleSums.Describe(found)
        ?? RareValues.Describe(found)
        ?? OneValue.Describe(found)
        ?? bulk?.Invoke()
        ?? SharedLoad.Describe(found)
        ?? Tail.Describe(found)
        ?? Rounding.Describe(found)
        ?? Level.Describe(found)
        ?? Spread.Describe(found)
        ?? WidestGap(found);

    private static Finding WidestGap(Evidence found) =>
        found.Gap.Value == 0
            ? new(
                "The test found a difference, though the estimated distributions are the same.",
                "Use the default method, Regularized."
            )
            : new(
                $"The sides differ, in no one clear way. The gap is widest at {found.Value(found.Gap.Widest.Point)}: {found.Shares(found.Gap.Widest.Point, above: found.Gap.Left.Shares[found.Gap.Widest.Point] > 0.5)}.",
                null
            );
}
