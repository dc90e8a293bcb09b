using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Series;

/// <summary>One change in a history.</summary>
/// <param name="Key">That of the first block after it.</param>
/// <param name="Row">The number of observations before it.</param>
internal readonly record struct Step(long Key, long Row, double Before, double After, double PValue);

/// <summary>
/// A side over time, with no baseline. The scan finds its clearest change, and is applied again to each part. In a log
/// the days are the observations. In a list of results, such as one for each commit, the blocks are.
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
    private const double Spike = 3;

    /// <summary>A cycle is real where removing it leaves at most this share of the scatter.</summary>
    private const double LeftByCycle = 0.8;

    private readonly Scale scale;
    private readonly List<Hour> hours;

    /// <summary>Each block's level, less its daily and weekly cycle.</summary>
    private readonly double[] levels;

    /// <summary>The observations, and the first block of each.</summary>
    private readonly Point[] points;
    private readonly int[] starts;
    private readonly double leastNoise;
    private readonly bool isLog;

    /// <summary>The factor by which removing cycles has made the noise look smaller.</summary>
    private double overfit = 1;

    public History(SideModel side)
    {
        var rows = SideRows.Of(side, 1);
        (Kind, scale) = (rows.Blocks!.Kind, Scale.OfValues(rows, rows, 1));
        hours = scale.Hours(rows);
        if (hours.Count < LeastBlocks)
            throw new ConvStatException(
                ErrorId.TooFewBlocks,
                $"{TextFormat.Quote(side.Text)} has values at only {TextFormat.Counted(hours.Count, Kind == BlockKind.Time ? "time" : "place")}, and it takes {TextFormat.Of(LeastBlocks)} to tell a change from noise. Collect a longer history, or use -InOrder if the times are coarse."
            );
        double days = (hours[^1].To - hours[0].From + 1.0) / UnixTime.Day;
        bool isTimed = Kind == BlockKind.Time;
        isLog = rows.Size >= (isTimed && days >= 3 ? RowsOfLog * days : 20 * hours.Count);

        // One result of a few can be a spike, which their median ignores.
        levels = isLog
            ? [.. hours.Select(hour => hour.Level)]
            : Array.ConvertAll(rows.Blocks.Blocks, block => scale.LevelOf(Median(rows, block)));
        if (isTimed)
        {
            RemoveCycle(UnixTime.Day, Math.Max(UnixTime.Hour, rows.Blocks.Width));
            RemoveCycle(UnixTime.Week, UnixTime.Day);
        }

        int[] byDay = Starts(i => BlockWidths.BlockOf(hours[i].Middle, UnixTime.Day)),
            byBlock = Starts(i => i);
        bool usesDays =
            isTimed
            && byDay.Length > LeastBlocks
            && byDay.Length < hours.Count / 2
            && (
                isLog
                || Noise(Means(byDay), 1)
                    > DaysDiffer * Noise(levels, 1) * Math.Sqrt((double)byDay.Length / hours.Count)
            );
        starts =
            usesDays ? byDay
            : isLog && hours.Count > 48 ? Starts(i => 24L * i / hours.Count)
            : byBlock;
        double[] values = Means(starts);

        // Steps between neighbours miss noise that drifts, and show none where most results are equal.
        double step =
            Math.Min(
                Tuning.LeastLevelNoise,
                (double)RoundingError.Step([rows]) / scale.Unit / Math.Cosh(Vectors.Median(values))
            ) / Math.Sqrt(12 * rows.Size / (double)values.Length);
        leastNoise = Math.Max(
            Math.Max(step, isLog ? Tuning.LeastLevelNoise / 2 * Math.Abs(Math.Tanh(Vectors.Median(values))) : 0),
            overfit * Math.Max(Noise(values, 1), Noise(values, values.Length > 40 ? 3 : 2))
        );
        points =
        [
            .. values.Select(
                (value, i) =>
                    new Point(
                        Clipped(values, i, usesDays ? 1 : 2, isLog || (!usesDays && hours[starts[i]].Size < 3)),
                        0
                    )
            ),
        ];
    }

    public BlockKind Kind { get; }

    /// <summary>Each block's time, or its row, and its typical value.</summary>
    public IEnumerable<(long Key, double Value)> Values =>
        hours.Select(
            (hour, i) => (Kind == BlockKind.Time ? hour.Middle : RowsBefore(i) + 1, scale.ValueOf(hour.Level))
        );

    /// <param name="alpha">The chance of any false change.</param>
    public List<Step> Find(Allowance allowance, double alpha, JobControl control)
    {
        var cuts = new SortedDictionary<int, double> { [0] = 1, [points.Length] = 1 };
        Split(0, points.Length);

        // A change within a day leaves that day halfway between two levels, and is still one change.
        for (int i = 1; i < cuts.Count - 2; i++)
        {
            int[] at = [.. cuts.Keys.Skip(i - 1).Take(4)];
            if (
                at[2] - at[1] == 1
                && (Level(at[1], at[2]) - Level(at[0], at[1])) * (Level(at[2], at[3]) - Level(at[1], at[2])) > 0
            )
                cuts.Remove(cuts[at[1]] > cuts[at[2]] ? at[1] : at[2]);
        }

        // A cut that was made before its neighbours were known may part two stretches that turn out alike.
        for (int[] at = [.. cuts.Keys]; at.Length > 2; at = [.. cuts.Keys])
        {
            var (excess, weakest) = Enumerable
                .Range(1, at.Length - 2)
                .Min(i => (Excess(at[i - 1], at[i], at[i + 1]), i));
            if (excess > 0)
                break;
            cuts.Remove(at[weakest]);
        }

        int[] edges = [.. cuts.Keys.Select(cut => starts[cut])],
            places = [.. cuts.Keys];
        for (int i = 1; i < edges.Length - 1; i++)
            edges[i] = Dated(
                Math.Max(edges[i - 1], starts[Math.Max(0, places[i] - 12)]),
                edges[i],
                Math.Min(edges[i + 1], starts[Math.Min(points.Length, places[i] + 12)])
            );
        return
        [
            .. Enumerable
                .Range(1, edges.Length - 2)
                .Select(i => new Step(
                    hours[edges[i]].From,
                    RowsBefore(edges[i]),
                    Typical(places[i - 1], places[i]),
                    Typical(places[i], places[i + 1]),
                    cuts[places[i]]
                )),
        ];

        void Split(int from, int end)
        {
            control.Check();
            var rise = new[] { 1, -1 }
                .Select(sign =>
                    new Scan([
                        .. points
                            .Skip(from)
                            .Take(end - from)
                            .Select(point => point with { Value = sign * point.Value }),
                    ])
                    {
                        Against = Reference.Earlier,
                        First = 2,
                        New = 2,
                        Allowance = Room(from, end, sign),
                        LeastNoise = leastNoise,
                        PriorPoints = Math.Max(Tuning.PriorDays, points.Length / 4),
                    }.Find()
                )
                .OrderBy(each => each.Test.PValue)
                .ThenByDescending(each => each.Test.Value)
                .First();
            if (2 * rise.Test.PValue >= alpha)
                return;
            foreach (int cut in new[] { from + rise.First, from + rise.End }.Where(cut => cut < end))
                cuts[cut] = 2 * rise.Test.PValue;
            Split(from, from + rise.First);
            Split(from + rise.First, from + rise.End);
            if (from + rise.End < end)
                Split(from + rise.End, end);
        }

        double Room(int from, int end, int sign) =>
            (scale with { Sign = sign }).Room(sign * Level(from, end), allowance);

        double Excess(int from, int cut, int end) =>
            Level(cut, end) - Level(from, cut) is var rise
                ? Math.Abs(rise)
                    - Room(from, cut, rise > 0 ? 1 : -1)
                    - Tuning.ClearlyOutside * leastNoise * Math.Sqrt(1.0 / (cut - from) + 1.0 / (end - cut))
                : 0;
    }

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
    private double Clipped(double[] values, int at, int reach, bool mayBeSpike) =>
        Vectors.Median(values.Skip(Math.Min(at - reach, values.Length - 2 * reach - 1)).Take(2 * reach + 1))
            is var middle
        && mayBeSpike
        && Math.Abs(values[at] - middle) > Spike * leastNoise
            ? middle
            : values[at];

    /// <summary>Subtracts what each phase of a cycle usually adds, where that is clearly more than noise would.</summary>
    private void RemoveCycle(long period, long phase)
    {
        if (phase >= period || hours[^1].To - hours[0].From < 2 * period - phase)
            return;
        int[] edges = Starts(i => BlockWidths.BlockOf(hours[i].Middle, phase));

        double[] means = Means(edges);
        long[] slots = [.. means.Select((_, i) => BlockWidths.BlockOf(hours[edges[i]].Middle, phase))];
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
                levels[block] -= usual[same.Key] - mean;
        }
    }

    /// <summary>Places a change among the blocks around it, by the one rule for dating.</summary>
    private int Dated(int from, int cut, int end)
    {
        double before = Vectors.Median(levels.Skip(from).Take(cut - from)),
            after = Vectors.Median(levels.Skip(cut).Take(end - cut));
        List<Stretch> around =
        [
            .. Enumerable
                .Range(from, end - from)
                .Select(i => new Stretch(
                    i,
                    i,
                    Math.Sign(after - before) * (levels[i] - before),
                    0,
                    IsSpike(i) ? 0 : hours[i].Weight,
                    0
                )),
        ];
        return
            after != before && Dating.Start(around, Math.Abs(after - before)) is > 0 and var start && from + start < end
            ? from + start
            : cut;

        // A spike lies far from both levels, and says nothing about which it belongs to.
        bool IsSpike(int i) =>
            Math.Min(Math.Abs(levels[i] - before), Math.Abs(levels[i] - after))
            > Math.Abs(after - before) + Spike * leastNoise;
    }

    /// <returns>The first block of each run of blocks that have the same number, and then the number of blocks.</returns>
    private int[] Starts(Func<int, long> number) =>
        [.. Enumerable.Range(0, hours.Count).Where(i => i == 0 || number(i) != number(i - 1)), hours.Count];

    /// <summary>The mean level of each run of blocks. Any result may be a spike, so results count only so far from their median.</summary>
    private double[] Means(int[] edges)
    {
        double reach = isLog ? double.PositiveInfinity : Spike * Noise(levels, 1);
        return [.. edges.Zip(edges.Skip(1), (from, end) =>
            {
                var (blocks, middle) = (
                    Enumerable.Range(from, end - from).ToList(),
                    Vectors.Median(levels.Skip(from).Take(end - from))
                );
                return blocks.Sum(i => hours[i].Weight * Math.Max(middle - reach, Math.Min(middle + reach, levels[i])))
                    / blocks.Sum(i => hours[i].Weight);
            })];
    }

    private double Level(int from, int end) => points.Skip(from).Take(end - from).Average(point => point.Value);

    private double Typical(int from, int end) => scale.ValueOf(Level(from, end));

    private long RowsBefore(int block) => (long)hours.Take(block).Sum(hour => hour.Size);
}
