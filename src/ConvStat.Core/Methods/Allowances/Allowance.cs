using ConvStat.Numerics;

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
