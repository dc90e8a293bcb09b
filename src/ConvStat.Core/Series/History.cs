using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Series;

/// <summary>
/// A side over time, with no baseline, as observations without their cycles and spikes. In a log the days are the
/// observations. In a list of results, such as one for each commit, the blocks are.
/// </summary>
internal sealed class History
{
    /// <summary>The fewest blocks in which a change could be told from noise.</summary>
    public const int LeastBlocks = 8;

    /// <summary>With this many rows a day, data are a log.</summary>
    private const int RowsOfLog = 200;

    /// <summary>Days are the observations also where they differ this many times as much as their blocks explain.</summary>
    private const double DaysDiffer = 3;

    /// <summary>A point is a spike where it lies this many standard deviations from the median of its neighbours.</summary>
    public const double Spike = 3;

    /// <summary>Results with at most this many distinct values are flags, small counts or coarse timings.</summary>
    private const int FewValues = 12;

    /// <summary>A cycle is real where removing it leaves at most this share of the scatter.</summary>
    private const double LeftByCycle = 0.8;

    /// <summary>The step in which the values were recorded, as a level. A value that is one such step off is no spike.</summary>
    private readonly double grain;
    private readonly bool isLog;

    /// <summary>The factor by which removing cycles has made the noise look smaller.</summary>
    private double overfit = 1;

    public History(SideModel side)
    {
        var rows = SideRows.Of(side, 1);
        (Kind, Scale) = (rows.Blocks!.Kind, Scale.OfValues(rows, rows, 1));
        (Hours, IsFlag, IsExact) = (Scale.Hours(rows), rows.Values is [0, 1], rows.Blocks.Width == 1);
        if (Hours.Count < LeastBlocks)
            throw new ConvStatException(
                ErrorId.TooFewBlocks,
                $"{TextFormat.Quote(side.Text)} has values at only {TextFormat.Counted(Hours.Count, Kind == BlockKind.Time ? "time" : "place")}, and it takes {TextFormat.Of(LeastBlocks)} to tell a change from noise. Collect a longer history, or use -InOrder if the times are coarse."
            );
        double days = (Hours[^1].To - Hours[0].From + 1.0) / UnixTime.Day;
        bool isTimed = Kind == BlockKind.Time;
        isLog = rows.Size >= (isTimed && days >= 3 ? RowsOfLog * days : 20 * Hours.Count);

        // One result of a few can be a spike, which their median ignores. But the median of flags or small counts says little.
        double middle = Vectors.Median(Hours.Select(hour => hour.Level));
        grain = Scale.LevelOf(Scale.ValueOf(middle) + (double)RoundingError.Step([rows])) - middle;
        Levels =
            isLog || rows.Values.Length <= FewValues
                ? [.. Hours.Select(hour => hour.Level)]
                : Array.ConvertAll(rows.Blocks.Blocks, block => Scale.LevelOf(Median(rows, block)));
        if (isTimed)
        {
            RemoveCycle(UnixTime.Day, Math.Max(UnixTime.Hour, rows.Blocks.Width));
            RemoveCycle(UnixTime.Week, UnixTime.Day);

            // Office hours are a daily cycle that the weekend lacks.
            RemoveCycle(UnixTime.Week, Math.Max(UnixTime.Hour, rows.Blocks.Width));
        }

        int[] byDay = Edges(i => BlockWidths.BlockOf(Hours[i].Middle, UnixTime.Day)),
            byBlock = Edges(i => i);
        bool usesDays =
            isTimed
            && byDay.Length > LeastBlocks
            && byDay.Length < Hours.Count / 2
            && (
                isLog
                || Noise(Means(byDay), 1)
                    > DaysDiffer * Noise(Levels, 1) * Math.Sqrt((double)byDay.Length / Hours.Count)
            );
        Starts =
            usesDays ? byDay
            : isLog && Hours.Count > 48 ? Edges(i => 24L * i / Hours.Count)
            : byBlock;
        Values = Means(Starts);

        // Steps between neighbours miss noise that drifts, and show none where most results are equal.
        double ofGrain = Math.Sqrt(
                Values.Zip(Values.Skip(1), (a, b) => Math.Pow(Math.Min(grain, Math.Abs(a - b)), 2)).Average() / 2
            ),
            step = Math.Min(Tuning.LeastLevelNoise, grain) / Math.Sqrt(12 * rows.Size / (double)Values.Length);
        LeastNoise = Math.Max(
            Math.Max(
                Math.Max(step, ofGrain),
                isLog ? Tuning.LeastLevelNoise / 2 * Math.Abs(Math.Tanh(Vectors.Median(Values))) : 0
            ),
            overfit * Math.Max(Noise(Values, 1), Noise(Values, Values.Length > 40 ? 3 : 2))
        );
        Points =
        [
            .. Values.Select(
                (value, i) =>
                    new Point(Clipped(i, usesDays ? 1 : 2, isLog || (!usesDays && Hours[Starts[i]].Size < 3)), 0)
            ),
        ];
    }

    public BlockKind Kind { get; }

    public Scale Scale { get; }

    public List<Hour> Hours { get; }

    /// <summary>Each block's level, less its daily and weekly cycle.</summary>
    public double[] Levels { get; }

    /// <summary>The first block of each observation, and then the number of blocks.</summary>
    public int[] Starts { get; }

    /// <summary>The observations as they were.</summary>
    public double[] Values { get; }

    /// <summary>The observations without their spikes.</summary>
    public Point[] Points { get; }

    public double LeastNoise { get; }

    /// <summary>Whether every value is 0 or 1.</summary>
    public bool IsFlag { get; }

    /// <summary>Whether each time or row has a block of its own, so that a change is dated to one of them.</summary>
    public bool IsExact { get; }

    /// <summary>Each block's time, or its row, and its typical value.</summary>
    public IEnumerable<(long Key, double Value)> Series =>
        Hours.Select(
            (hour, i) => (Kind == BlockKind.Time ? hour.Middle : RowsBefore(i) + 1, Scale.ValueOf(hour.Level))
        );

    /// <summary>Whether a change lies between Friday noon and Monday noon, in a history too short for its weekly cycle to be removed.</summary>
    public bool MayBeWeekend(long key) =>
        Kind == BlockKind.Time
        && Hours[^1].To - Hours[0].From is > UnixTime.Day and < 2 * UnixTime.Week - UnixTime.Day
        && UnixTime.ToDateTime(key).AddHours(12).DayOfWeek
            is DayOfWeek.Saturday
                or DayOfWeek.Sunday
                or DayOfWeek.Monday;

    public long RowsBefore(int block) => (long)Hours.Take(block).Sum(hour => hour.Size);

    private static double Median(Variable rows, Block block)
    {
        var (below, low) = (0L, double.NaN);
        for (int j = 0; ; j++)
        {
            double value = (double)rows.Values[block.Indexes[j]];
            low = double.IsNaN(low) && 2 * (below + block.Counts[j]) >= block.Size ? value : low;
            if (2 * (below += block.Counts[j]) > block.Size)
                return (low + value) / 2;
        }
    }

    private static double Noise(double[] values, int lag) =>
        Tuning.StepToNoise * Vectors.Median(values.Zip(values.Skip(lag), (a, b) => Math.Abs(a - b)));

    /// <summary>A spike counts as the median of its neighbours, which leaves a step as sharp as it is.</summary>
    private double Clipped(int at, int reach, bool mayBeSpike) =>
        Vectors.Median(Values.Skip(Math.Min(at - reach, Values.Length - 2 * reach - 1)).Take(2 * reach + 1))
            is var middle
        && mayBeSpike
        && Math.Abs(Values[at] - middle) > Math.Max(Spike * LeastNoise, grain * 1.01)
            ? middle
            : Values[at];

    /// <summary>Subtracts what each phase of a cycle usually adds, where that is clearly more than noise would.</summary>
    private void RemoveCycle(long period, long phase)
    {
        if (phase >= period || Hours[^1].To - Hours[0].From < 2 * period - phase)
            return;
        int[] edges = Edges(i => BlockWidths.BlockOf(Hours[i].Middle, phase));

        double[] means = Means(edges);
        long[] slots = [.. means.Select((_, i) => BlockWidths.BlockOf(Hours[edges[i]].Middle, phase))];
        long count = period / phase;

        // Each is set against the median of the whole cycle around it, which follows a change and not the cycle.
        double[] above =
        [
            .. means.Select(
                (mean, i) =>
                    mean
                    - Vectors.Median(
                        means.Where(
                            (_, j) =>
                                j == i
                                || Math.Abs(
                                    slots[j] - Math.Max(slots[0] + count / 2, Math.Min(slots[^1] - count / 2, slots[i]))
                                )
                                    <= count / 2
                        )
                    )
            ),
        ];
        var phases = Enumerable.Range(0, means.Length).ToLookup(i => (slots[i] % count + count) % count);
        var usual = phases.ToDictionary(
            same => same.Key,
            same => same.Count() < 2 ? 0 : Vectors.Median(same.Select(i => above[i]))
        );
        double left =
            phases.Sum(same => same.Sum(i => Math.Abs(above[i] - usual[same.Key])))
            / Math.Max(1, means.Length - phases.Count);
        if (means.Length < 2 * phases.Count || left > LeftByCycle * above.Average(Math.Abs))
            return;
        double mean = phases.Sum(same => same.Count() * usual[same.Key]) / means.Length;
        overfit *= (double)means.Length / (means.Length - phases.Count);
        foreach (var same in phases)
        {
            foreach (int block in same.SelectMany(i => Enumerable.Range(edges[i], edges[i + 1] - edges[i])))
                Levels[block] -= usual[same.Key] - mean;
        }
    }

    /// <returns>The first block of each run of blocks that have the same number, and then the number of blocks.</returns>
    private int[] Edges(Func<int, long> number) =>
        [.. Enumerable.Range(0, Hours.Count).Where(i => i == 0 || number(i) != number(i - 1)), Hours.Count];

    /// <summary>The mean level of each run of blocks. Any result may be a spike, so results count only so far from their median.</summary>
    private double[] Means(int[] edges)
    {
        double reach = isLog ? double.PositiveInfinity : Math.Max(grain, Spike * Noise(Levels, 1));
        return [.. edges.Zip(edges.Skip(1), (from, end) =>
            {
                var (blocks, middle) = (
                    Enumerable.Range(from, end - from).ToList(),
                    Vectors.Median(Levels.Skip(from).Take(end - from))
                );
                return blocks.Sum(i => Hours[i].Weight * Math.Max(middle - reach, Math.Min(middle + reach, Levels[i])))
                    / blocks.Sum(i => Hours[i].Weight);
            })];
    }
}
