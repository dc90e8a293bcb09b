using ConvStat.Numerics;

namespace ConvStat.Samples;

/// <summary>What -MissingValue, -ZeroValue and -RoundTo do to numbers that are already tallied.</summary>
internal sealed record Recoding(decimal[] Missing, decimal[] Zero, decimal? RoundTo)
{
    public bool ChangesValues => Zero.Length > 0 || RoundTo is not null;

    public bool Drops(decimal value) => Array.IndexOf(Missing, value) >= 0 && Array.IndexOf(Zero, value) < 0;

    public decimal Apply(decimal value) =>
        Array.IndexOf(Zero, value) >= 0 ? 0
        : RoundTo is { } step ? Decimals.RoundTo(value, step)
        : value;
}
