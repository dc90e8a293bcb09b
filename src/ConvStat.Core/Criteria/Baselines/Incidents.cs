using ConvStat.Samples;

namespace ConvStat.Criteria.Baselines;

/// <summary>Finds the blocks of a baseline that stand far apart from its others, and are no part of a daily pattern.</summary>
internal static class Incidents
{
    /// <summary>Fewer blocks than this do not show what is usual.</summary>
    private const int LeastBlocks = 7;

    /// <summary>Ordinary busy hours stay below this factor.</summary>
    private const double LeastFactor = 2.5;

    /// <summary>An incident also stands this many times as far above the usual blocks as the quietest ones lie below.</summary>
    private const double LeastDistances = 4;

    /// <summary>A block's highest tenth is this many times as uncertain as its mean. Twice that is allowed for.</summary>
    private const double ErrorsOfMean = 2 * 1.7;

    /// <summary>A rise counts as coming again where another time has this share of it.</summary>
    private const double Again = 0.65;

    /// <param name="sign">1 to look for high values, and -1 for low ones.</param>
    public static List<Level> In(SideLevels baseline, int sign)
    {
        var blocks = baseline.Blocks;
        if (blocks.Count < LeastBlocks)
            return [];
        double usual = Usual(baseline, sign),
            least = Math.Max(Math.Log(LeastFactor), LeastDistances * (usual - Quantile(baseline, sign, 1 / 12.0)));
        bool[] isIncident =
        [
            .. blocks.Select(block =>
                Rises(block, least + ErrorsOfMean * Math.Sqrt(block.Variance)) && !IsDaily(block)
            ),
        ];

        // An incident goes on through a quiet night, and fills its first and last block only in part.
        for (int i = 1; i < blocks.Count; i++)
            isIncident[i] |= isIncident[i - 1] && Rises(blocks[i], Again * least);
        for (int i = blocks.Count - 2; i >= 0; i--)
            isIncident[i] |= isIncident[i + 1] && Rises(blocks[i], Again * least);
        return [.. blocks.Where((_, i) => isIncident[i])];

        bool Rises(Level block, double by) => block.Extreme(sign) - usual > by;

        bool IsDaily(Level block) =>
            AtSameTime(baseline, block, UnixTime.Day) is { Count: > 0 } others
            && 2 * others.Count(other => other.Extreme(sign) - usual >= Again * (block.Extreme(sign) - usual))
                >= others.Count;
    }

    /// <summary>The blocks of the later side that repeat an incident a whole number of weeks on, as a weekly job does.</summary>
    public static List<Level> Repeated(SideLevels now, SideLevels baseline, List<Level> incidents, int sign)
    {
        double usual = Usual(baseline, sign);
        return now.Blocks.FindAll(block =>
            now.Kind == BlockKind.Time
            && incidents.FindAll(incident => IsAtSameTime(block, incident)) is [_, ..] like
            && block.Extreme(sign) - usual >= Again * (like.Max(incident => incident.Extreme(sign)) - usual)
        );

        bool IsAtSameTime(Level block, Level incident) =>
            Math.Abs(Math.IEEERemainder(block.Middle - incident.Middle, UnixTime.Week))
            <= Math.Max(UnixTime.Hour, 1.5 * baseline.Width);
    }

    /// <summary>A side's levels at the same time of each other day or week as a range. None for rows without times.</summary>
    public static List<Level> AtSameTime(SideLevels side, Level range, long period)
    {
        var shifts = new SortedSet<long>();
        foreach (var block in side.Kind == BlockKind.Time ? side.Blocks : [])
            shifts.Add((long)Math.Round((block.Middle - range.Middle) / period) * period);
        shifts.Remove(0);
        return [.. shifts.Select(shift => side.Between(range.From + shift, range.End + shift)).OfType<Level>()];
    }

    /// <summary>A low quantile, so that an incident of up to two thirds of the period is not taken for the usual.</summary>
    private static double Usual(SideLevels baseline, int sign) => Quantile(baseline, sign, 1 / 3.0);

    private static double Quantile(SideLevels side, int sign, double share) =>
        side
            .Blocks.Select(block => block.Extreme(sign))
            .OrderBy(value => value)
            .ElementAt((int)(share * side.Blocks.Count));
}
