using ConvStat.Numerics;

namespace ConvStat.Samples;

/// <summary>What -MissingValue, -ZeroValue and -RoundTo do to numbers that are already tallied.</summary>
internal sealed record Recoding(decimal[] Missing, decimal[] Zero, decimal? RoundTo)
{
    /// <summary>Whether <see cref="RoundTo"/> is a duration, and so counts in milliseconds.</summary>
    public bool RoundsToDuration { get; init; }

    /// <summary>The unit of samples that have none.</summary>
    public string? Unit { get; init; }

    /// <summary>The same for values in a unit, to which a duration is converted.</summary>
    public Recoding In(string? unit) =>
        RoundsToDuration
            ? this with
            {
                RoundTo = RoundTo * TimeUnits.Factor(TimeUnits.Milliseconds, unit ?? Unit),
            }
            : this;

    public bool ChangesValues => Zero.Length > 0 || RoundTo is not null;

    public static string LeavesOneValue(string variable) =>
        $"-RoundTo leaves '{variable}' with one value, where it had several. Give a finer step, or leave -RoundTo out: a test chooses its own step where it needs one.";

    public bool Drops(decimal value) => Array.IndexOf(Missing, value) >= 0 && Array.IndexOf(Zero, value) < 0;

    public decimal Apply(decimal value) =>
        Array.IndexOf(Zero, value) >= 0 ? 0
        : RoundTo is { } step ? Decimals.RoundTo(value, step)
        : value;
}
