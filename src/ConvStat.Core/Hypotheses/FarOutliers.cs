using ConvStat.Numerics;

namespace ConvStat.Hypotheses;

/// <summary>Keeps a few values that lie far beyond the rest, such as timeouts, from stopping a test or hiding a change.</summary>
internal static class FarOutliers
{
    /// <summary>With fewer than this, the 99th percentile is none of them.</summary>
    private const double MostShare = 0.01;

    /// <summary>A single value is few in any sample of at least this size.</summary>
    private const int LeastSizeForOne = 10;

    /// <summary>A value is far out at this many times the distance from the least value to the 90th percentile.</summary>
    private const int Reach = 20;

    /// <summary>The value above which a term is far out, by the measure of both sides.</summary>
    /// <returns>Null where neither side has such a value, or nine in ten of the reference's are alike.</returns>
    public static decimal? Ceiling(Roles roles)
    {
        // The subject may be higher by any amount, and its ordinary values must stay below the ceiling too.
        double ceiling = Math.Max(
            Limit(roles.Reference),
            2 * roles.Subject.Variables.Sum(term => Math.Abs((double)term.Quantile(0.9)))
        );
        return
            roles is { Left.Tree: null, Right.Tree: null }
            && Spread(roles.Reference) > 0
            && roles.Subject.Variables.Concat(roles.Reference.Variables).Any(term => (double)term.Values[^1] > ceiling)
            ? Decimals.Trim((decimal)ceiling)
            : null;

        static double Spread(SideModel side) =>
            side.Variables.Sum(term => (double)(term.Quantile(0.9) - term.Values[0]));

        static double Limit(SideModel side) =>
            side.Variables.Sum(term => Math.Abs((double)term.Values[0])) + Reach * Spread(side);
    }

    /// <summary>The usual grid, or where that would be too large, one with a <see cref="Grid.Ceiling"/>.</summary>
    /// <param name="ordinary">The sides that may have only a few such values. The others may be slower by any amount.</param>
    /// <param name="room">The allowance at a value, which must fit under the ceiling too.</param>
    public static Grid GridOf(SideModel[] sides, SideModel[] ordinary, Func<decimal, decimal>? room = null)
    {
        try
        {
            return Grid.Of(sides);
        }
        catch (ConvStatException fault) when (fault.Id == ErrorId.GridTooLarge)
        {
            decimal step = RoundingError.Step(sides.SelectMany(side => side.Measured));
            decimal ceiling = Decimals.Trim(step * (Limits.Points / 2 / sides.Max(side => side.MostAdded)));
            if (ordinary.Any(side => ShareNear(side, ceiling, room) >= FewShare(side)))
                throw;
            return Grid.Of([.. sides.Select(side => side.WithTermsAtMost(ceiling))]) with { Ceiling = ceiling };
        }
    }

    private static double FewShare(SideModel side) =>
        side.Variables.Min(variable => variable.Size) is >= LeastSizeForOne and var size
            ? Math.Max(MostShare, 1.5 / size)
            : MostShare;

    /// <summary>A bound on the share of a side's sums that, with their allowance, reach the ceiling.</summary>
    private static double ShareNear(SideModel side, decimal ceiling, Func<decimal, decimal>? room) =>
        side.Measured.Sum(variable =>
            variable
                .Probabilities.Where(
                    (_, i) =>
                        side.Constant + (side.Tree is null ? side.Variables.Count : 1) * variable.Values[i] is var sum
                        && sum + (room?.Invoke(sum) ?? 0) >= ceiling
                )
                .Sum()
        );
}
