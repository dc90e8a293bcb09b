using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Methods.Allowances;

/// <summary>The way in which the subject may differ. Its number is the sign of the subject less the reference.</summary>
internal enum Direction
{
    Lower = -1,
    Higher = 1,
}

/// <summary>How far the subject may lie from the reference: an amount in the data's units, plus a share of the reference's value.</summary>
internal sealed record Allowance(decimal Amount, decimal Share)
{
    public static Allowance None { get; } = new(0, 0);

    /// <summary>Whether the amount was given as a length of time, which counts in milliseconds.</summary>
    public bool IsDuration { get; init; }

    /// <summary>The least allowance for a percentile. That of rounded data moves by a whole step, or not at all.</summary>
    public decimal PercentileStep { get; init; }

    /// <summary>The allowance for data in a unit. A duration is converted where that is a unit of time.</summary>
    public Allowance In(string? unit) =>
        IsDuration && TimeUnits.InMilliseconds(unit) is { } length
            ? this with
            {
                Amount = Amount / length,
                IsDuration = false,
            }
            : this;

    public decimal AtPercentile(decimal value) => Math.Max(PercentileStep, Room(value));

    /// <summary>How far the subject may lie from a value of the reference.</summary>
    public decimal Room(decimal value) => Amount + Share * Math.Abs(value);

    public double Room(double value) => (double)Amount + (double)Share * Math.Abs(value);

    /// <summary>Such as <c>3 + 5%</c>, which -Within takes too.</summary>
    public override string ToString() =>
        (TextFormat.Of(Decimals.Trim(Amount)), TextFormat.Of(Decimals.Trim(100 * Share)) + "%") switch
        {
            var (amount, _) when Share == 0 => amount,
            var (_, share) when Amount == 0 => share,
            var (amount, share) => $"{amount} + {share}",
        };
}
