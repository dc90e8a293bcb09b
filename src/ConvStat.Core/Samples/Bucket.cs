using System.Globalization;
using ConvStat.Numerics;

namespace ConvStat.Samples;

/// <summary>Two edges between which a value is known to lie, such as a histogram's bucket or "5 or more".</summary>
/// <param name="Upper">Null where it has no upper edge.</param>
internal readonly record struct Bucket(decimal Lower, decimal? Upper, bool HasLower = false, bool HasUpper = true)
{
    /// <summary>The value that stands for it in a tally.</summary>
    public decimal Middle =>
        Decimals.Trim(
            Upper is { } upper ? (Lower + upper) / 2 : Lower + Math.Max(Math.Abs(Lower) / 2, Lower == 0 ? 1 : 0)
        );

    public static Bucket Exactly(decimal value) => new(value, value, HasLower: true);

    /// <summary>Buckets in order, of which any that overlap have become one.</summary>
    public static Bucket[] Joined(IEnumerable<Bucket> all)
    {
        var joined = new List<Bucket>();
        foreach (var next in all.OrderBy(bucket => bucket.Lower).ThenBy(bucket => !bucket.HasLower))
        {
            if (joined.Count == 0 || !joined[^1].Reaches(next))
                joined.Add(next);
            else if (
                joined[^1].Upper is { } upper
                && (next.Upper is null || next.Upper > upper || (next.Upper == upper && next.HasUpper))
            )
                joined[^1] = joined[^1] with { Upper = next.Upper, HasUpper = next.HasUpper };
        }

        return [.. joined];
    }

    /// <summary>Reads what <see cref="ToString"/> wrote.</summary>
    public static Bucket? Parse(string text) =>
        text.Length > 3
        && text[1..^1].Split(',') is [var lower, var upper]
        && decimal.TryParse(lower, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal from)
        && (
            decimal.TryParse(upper, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal to)
                ? to >= from
                : upper.Length == 0
        )
            ? new(from, upper.Length == 0 ? null : to, text[0] == '[', text[^1] == ']')
            : null;

    public bool Contains(decimal value) =>
        (value > Lower || (HasLower && value == Lower))
        && (Upper is null || value < Upper || (HasUpper && value == Upper));

    /// <summary>Whether it shares a value with a bucket that begins no earlier.</summary>
    public bool Reaches(Bucket later) =>
        Upper is null || later.Lower < Upper || (later.Lower == Upper && HasUpper && later.HasLower);

    /// <summary>Such as <c>(0.1,0.25]</c>, or <c>[5,)</c> without an upper edge.</summary>
    public override string ToString() =>
        $"{(HasLower ? '[' : '(')}{TextFormat.Of(Decimals.Trim(Lower))},{(Upper is { } upper ? TextFormat.Of(Decimals.Trim(upper)) : "")}{(HasUpper && Upper is not null ? ']' : ')')}";
}
