using System.Globalization;

namespace ConvStat;

/// <summary>The sizes past which the statistics refuse to start.</summary>
internal static class Limits
{
    public const int Points = 1_000_000;
    public const int Variables = 1_000;
    public const int Cells = 2_000;

    /// <summary>The most draws of repeat, slowest and fastest, and the deepest nesting of a side's brackets.</summary>
    public const int Draws = 100_000,
        Nesting = 32;
    public const long Outcomes = 50_000_000;

    /// <summary>A simulation holds counts in doubles, which are exact below 2^53.</summary>
    public const long SimulatedSize = 1_000_000_000_000_000;

    /// <param name="range">The greatest value less the least, if it is known.</param>
    public static ConvStatException TooManyValues(string name, decimal? range = null) =>
        new(
            ErrorId.TooManyValues,
            $"'{name}' has more than {TextFormat.Count(Points)} distinct values, so it looks continuous. "
                + $"Round it with -RoundTo{(range is { } width ? " " + StepFor(width) : "")}, or leave it out."
        );

    /// <summary>A power of ten that cuts a range into at most a tenth of the points allowed, to leave room for sums.</summary>
    public static string StepFor(decimal range)
    {
        decimal step = 1e-28m;
        while (step < range / (Points / 10))
            step *= 10;
        return step.ToString("0.############################", CultureInfo.InvariantCulture);
    }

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
