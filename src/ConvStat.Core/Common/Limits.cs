namespace ConvStat;

/// <summary>The sizes past which the statistics refuse to start.</summary>
internal static class Limits
{
    public const int Points = 1_000_000;
    public const int Variables = 1_000;
    public const int Cells = 2_000;
    public const long Outcomes = 50_000_000;

    /// <summary>A simulation holds counts in doubles, which are exact below 2^53.</summary>
    public const long SimulatedSize = 1_000_000_000_000_000;

    public static ConvStatException TooManyValues(string name) =>
        new(
            ErrorId.TooManyValues,
            $"'{name}' has more than {TextFormat.Count(Points)} distinct values, so it looks continuous. "
                + "Round it with -RoundTo, or leave it out."
        );

    public static void CheckVariables(int count)
    {
        if (count > Variables)
            throw new ConvStatException(
                ErrorId.TooManyVariables,
                $"A side has {TextFormat.Count(count)} variables, and the limit is {TextFormat.Count(Variables)}. "
                    + "Name the ones to add up, or total some of them before you tally."
            );
    }

    public static long AddCounts(long a, long b) =>
        a <= long.MaxValue - b
            ? a + b
            : throw new ConvStatException(
                ErrorId.NumberTooLarge,
                "The counts add up to more than a 64-bit integer holds. Check that the count column holds counts."
            );
}
