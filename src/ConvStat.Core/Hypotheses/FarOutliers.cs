using ConvStat.Numerics;

namespace ConvStat.Hypotheses;

/// <summary>Fits data on a grid although a few values, such as a request that hung for an hour, lie far beyond its limit.</summary>
internal static class FarOutliers
{
    /// <summary>With fewer than this, the 99th percentile is none of them.</summary>
    private const double MostShare = 0.01;

    /// <summary>The usual grid, or where that would be too large, one with a <see cref="Grid.Ceiling"/>.</summary>
    /// <param name="ordinary">The sides that may have only a few such values. The others may be slower by any amount.</param>
    /// <param name="room">The allowance at a value, which must fit under the ceiling too.</param>
    public static Grid GridOf(LinearModel[] sides, LinearModel[] ordinary, Func<decimal, decimal>? room = null)
    {
        try
        {
            return Grid.Of(sides);
        }
        catch (ConvStatException fault) when (fault.Id == ErrorId.GridTooLarge)
        {
            decimal step = sides.SelectMany(side => side.Variables).Select(each => each.Step).Aggregate(Decimals.Gcd);
            decimal ceiling = Decimals.Trim(step * (Limits.Points / 2 / sides.Max(side => side.Variables.Count)));
            if (ordinary.Any(side => ShareNear(side, ceiling, room) >= MostShare))
                throw;
            return Grid.Of([.. sides.Select(side => side.WithTermsAtMost(ceiling))]) with { Ceiling = ceiling };
        }
    }

    /// <summary>A bound on the share of a side's sums that, with their allowance, reach the ceiling.</summary>
    private static double ShareNear(LinearModel side, decimal ceiling, Func<decimal, decimal>? room) =>
        side.Variables.Sum(variable =>
            variable
                .Probabilities.Where(
                    (_, i) =>
                        side.Constant + side.Variables.Count * variable.Values[i] is var sum
                        && sum + (room?.Invoke(sum) ?? 0) >= ceiling
                )
                .Sum()
        );
}
