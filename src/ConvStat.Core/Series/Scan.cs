using System.Runtime.CompilerServices;
using ConvStat.Methods;
using ConvStat.Numerics;

namespace ConvStat.Series;

/// <summary>One observation of the scan, which is usually a day.</summary>
/// <param name="Variance">The least noise that it has, from its rows alone.</param>
/// <param name="Weekday">The same for all where days are not days of the week.</param>
internal readonly record struct Point(double Value, double Variance, int Weekday = 0, bool IsFinding = false);

/// <summary>The stretch that stands highest, from its first point up to but not including its end.</summary>
/// <param name="Test">Its p-value allows for the search.</param>
/// <param name="Noise">The variance of an ordinary point.</param>
internal readonly record struct Rise(TestStatistic Test, int First, int End, double Noise);

/// <summary>The one search for a change. It tests each stretch of a series against the points before it, by a t test.</summary>
internal sealed class Scan(Point[] points)
{
    /// <summary>Weekdays count from the first day of 1970, which was a Thursday.</summary>
    private const int Saturday = 2,
        Monday = 4;

    /// <summary>Stretches begin here or later. The points before it are the baseline.</summary>
    public int First { get; init; }

    /// <summary>Stretches end after this point. The points from <see cref="First"/> up to it were judged before.</summary>
    public int New { get; init; }

    /// <summary>Only a rise beyond this counts.</summary>
    public double Allowance { get; init; }

    /// <summary>The least standard deviation of a point.</summary>
    public double LeastNoise { get; init; }

    /// <summary>How many points the guess at the noise is worth.</summary>
    public double PriorPoints { get; init; } = Tuning.PriorDays;

    public Reference Against { get; init; }

    /// <summary>Takes a stretch's first point and its end, and gives a normal score that the stretch cannot count for more than.</summary>
    public Func<int, int, double>? MostScore { get; init; }

    /// <summary>Steps between neighbours show the noise, and a change or a weekend makes few large ones.</summary>
    private double Prior =>
        field > 0
            ? field
            : field = Math.Max(
                1e-200,
                Math.Pow(Math.Max(LeastNoise, Against == Reference.Zero ? 0 : NoiseOfSteps()), 2)
            );

    private double UsualVariance =>
        field > 0 ? field : field = Math.Max(1e-200, Vectors.Median(points.Select(point => point.Variance)));

    private bool HasWeekdays => Array.Exists(points, point => point.Weekday != points[0].Weekday);

    /// <summary>Whether there are enough points to say anything about their noise.</summary>
    public bool CanJudge => points.Length > New && (Against == Reference.Zero || (First > 0 && points.Length >= 4));

    public Rise Find()
    {
        var best = new Rise(TestStatistic.NothingToTest, 0, 0, Prior);
        foreach (
            var (first, end) in CanJudge && (Against != Reference.Baseline || IsAboveBaseline()) ? Candidates() : []
        )
        {
            bool[] kept = Kept(first, end);
            foreach (bool byWeekday in HasWeekdays ? (bool[])[false, true] : [false])
            {
                if (Step(kept, first, end, byWeekday) is not var (rise, error, noise, degrees))
                    continue;
                var test = TestStatistic.OfScore((rise - Allowance) / error, new(degrees), Tries(first, end));
                if (MostScore is not null && test.PValue <= best.Test.PValue && test.PValue < 1)
                    test = test with
                    {
                        PValue = Math.Max(
                            test.PValue,
                            TestStatistic
                                .OfScore(Math.Min(40, MostScore(first, end)), StudentT.Normal, Tries(first, end))
                                .PValue
                        ),
                    };
                if (test.PValue < best.Test.PValue || (test.PValue == best.Test.PValue && test.Value > best.Test.Value))
                    best = new(test, first, end, noise);
            }
        }

        return best;
    }

    /// <summary>The rise of all the new points that would just have reached a p-value.</summary>
    public double? LeastFound(double alpha) =>
        CanJudge
        && Step([.. points.Select((point, i) => i >= New || !point.IsFinding)], New, points.Length, byWeekday: false)
            is var (_, error, _, degrees)
            ? Allowance + error * new StudentT(Math.Round(degrees)).Critical(alpha / Tries(New, points.Length))
            : null;

    /// <summary>
    /// The median step. Where a weekend, an incident and a change together make half of the steps large, the smallest third
    /// stands in, without the steps into and out of a weekend.
    /// </summary>
    private double NoiseOfSteps()
    {
        var steps = points
            .Zip(points.Skip(1), (a, b) => (Size: Math.Abs(a.Value - b.Value), b.Weekday))
            .OrderBy(step => step.Size)
            .ToList();
        var plain = steps.FindAll(step => step.Weekday is not (Saturday or Monday));
        return Math.Min(
            steps.Count == 0 ? 0 : Tuning.StepToNoise * Vectors.Median(steps.Select(step => step.Size)),
            plain.Count == 0 ? double.MaxValue : Tuning.SmallStepToNoise * plain[plain.Count / 3].Size
        );
    }

    /// <summary>A change that still lasts matters most, and the commonest is one that fills the whole period.</summary>
    private double Tries(int first, int end)
    {
        double running = points.Length - First,
            fresh = points.Length - New,
            over = fresh * (fresh - 1) / 2;
        double tries =
            end < points.Length ? over / Tuning.ShareIfOver
            : running == 1 ? 1
            : first == New && Against == Reference.Baseline ? 1 / Tuning.ShareIfWhole
            : running
                / (
                    1 - (over == 0 ? 0 : Tuning.ShareIfOver) - (Against == Reference.Baseline ? Tuning.ShareIfWhole : 0)
                );
        return HasWeekdays ? 2 * tries : tries;
    }

    /// <summary>Whether the new points exceed the usual earlier ones at some rank. The baseline's own days in any order never do.</summary>
    private bool IsAboveBaseline()
    {
        double[] before =
            [.. points.Take(New).Where(point => !point.IsFinding).Select(point => point.Value).OrderBy(value => value)],
            now = Sorted(New, points.Length);
        return now.Where(
                (value, i) => value - before[(int)((i + 0.5) / now.Length * before.Length)] > Allowance / 2 + 1e-9
            )
            .Any();
    }

    private double[] Sorted(int from, int end)
    {
        double[] values = [.. points.Skip(from).Take(end - from).Select(point => point.Value)];
        Array.Sort(values);
        return values;
    }

    /// <summary>The stretches that are worth a test. One that began in an earlier run must still last.</summary>
    [MethodImpl(Jit.Hot)]
    private List<(int First, int End)> Candidates()
    {
        // Against a baseline, each day counts from the baseline's low days, or from its own weekday if that is lower still.
        double[] usuals =
        [
            .. Enumerable.Repeat(Against == Reference.Baseline ? Sorted(0, First)[(First - 1) / 3] : 0, 7),
        ];
        for (int i = 0; Against == Reference.Baseline && HasWeekdays && i < First; i++)
            usuals[points[i].Weekday] = Math.Min(usuals[points[i].Weekday], points[i].Value);
        double[] sums =
        [
            0,
            .. Vectors.RunningSums(Array.ConvertAll(points, point => point.Value - usuals[point.Weekday])),
        ];
        var found = new List<(double Score, int First, int End)>();
        for (int first = First; first < points.Length; first++)
        {
            double usual = Against == Reference.Earlier ? sums[first] / first : 0;
            for (int end = first < New ? points.Length : first + 1; end <= points.Length; end++)
            {
                double rise = Mean(first, end) - usual;
                if (rise > Allowance && (first >= New || Mean(New, end) - usual >= rise / 2))
                    found.Add(
                        (
                            (rise - Allowance)
                                / Math.Sqrt(1.0 / (end - first) + (Against == Reference.Zero ? 0 : 1.0 / first)),
                            first,
                            end
                        )
                    );
            }
        }

        return
        [
            .. found
                .OrderByDescending(each => each.Score)
                .Take(Tuning.MostTested)
                .Select(each => (each.First, each.End)),
        ];

        double Mean(int from, int end) => (sums[end] - sums[from]) / (end - from);
    }

    /// <summary>Each bad day before a stretch is left out, and excuses one day of the stretch that is not much worse.</summary>
    private bool[] Kept(int first, int end)
    {
        bool[] kept = [.. points.Select((point, i) => i >= first || !point.IsFinding)];
        if (Against != Reference.Baseline)
            return kept;
        double low = Sorted(0, first)[(first - 1) / 3];
        var bad = Enumerable
            .Range(0, first)
            .Where(i =>
                kept[i]
                && points[i].Value
                    >= low + Math.Log(Tuning.BadDayFactor) + 2 * Math.Sqrt(Math.Max(points[i].Variance, Prior))
            )
            .OrderByDescending(i => points[i].Value)
            .ToList();
        for (int rank = 0; rank < bad.Count; rank++)
        {
            kept[bad[rank]] = false;
            int alike = -1;
            for (int i = first; i < end && rank < (double)bad.Count * Math.Max(7, end - first) / first; i++)
            {
                if (
                    kept[i]
                    && points[i].Value < points[bad[rank]].Value + Math.Log(Tuning.ExcusedFactor)
                    && points[i].Value > low + (points[bad[rank]].Value - low) / 3
                    && (alike < 0 || points[i].Value > points[alike].Value)
                )
                    alike = i;
            }

            if (alike >= 0)
                kept[alike] = false;
        }

        return kept;
    }

    /// <summary>
    /// Weighted least squares, with one level for the stretch and one for the points after it. The points before it give
    /// the usual level, or that of each weekday.
    /// </summary>
    /// <returns>Null where nothing is left to compare.</returns>
    [MethodImpl(Jit.Hot)]
    private (double Rise, double Error, double Noise, double Degrees)? Step(
        bool[] kept,
        int first,
        int end,
        bool byWeekday
    )
    {
        // For each weekday: the weights and the weighted values before the stretch, inside it and after it.
        Span<double> weights = stackalloc double[21],
            values = stackalloc double[21];
        weights.Clear();
        values.Clear();
        double usual = Math.Max(Prior, UsualVariance);
        for (int i = 0; i < points.Length; i++)
        {
            weights[Cell(i)] += Weight(i);
            values[Cell(i)] += Weight(i) * points[i].Value;
        }

        double ii = 0,
            aa = 0,
            ia = 0,
            iy = 0,
            ay = 0,
            matched = 0;
        int parameters = 1;
        for (int at = 0; at < 21; at += 3)
        {
            double all = weights[at] + weights[at + 1] + weights[at + 2];
            if (all == 0)
                continue;
            double mean = (values[at] + values[at + 1] + values[at + 2]) / all,
                inside = weights[at + 1],
                after = weights[at + 2];
            (ii, aa, ia) = (
                ii + inside - inside * inside / all,
                aa + after - after * after / all,
                ia - inside * after / all
            );
            (iy, ay) = (iy + values[at + 1] - inside * mean, ay + values[at + 2] - after * mean);
            (matched, parameters) = (matched + inside * weights[at], parameters + 1);
        }

        bool isZero = Against == Reference.Zero,
            hasAfter = aa > 1e-9;
        if (isZero ? weights[1] == 0 : matched == 0)
            return null;
        double information = isZero ? weights[1]
            : hasAfter ? ii - ia * ia / aa
            : ii,
            rise =
                (
                    isZero ? values[1]
                    : hasAfter ? iy - ia * ay / aa
                    : iy
                ) / information,
            later = hasAfter ? (ay - ia * rise) / aa : 0,
            squares = 0;
        for (int i = 0; i < points.Length; i++)
        {
            if (!kept[i])
                continue;
            int cell = Cell(i),
                at = cell - cell % 3;
            double fitted = isZero
                ? values[cell] / weights[cell]
                : (values[at] + values[at + 1] + values[at + 2] - rise * weights[at + 1] - later * weights[at + 2])
                    / (weights[at] + weights[at + 1] + weights[at + 2])
                    + (
                        cell % 3 == 1 ? rise
                        : cell % 3 == 2 ? later
                        : 0
                    );
            double square = Weight(i) * Math.Pow(points[i].Value - fitted, 2);
            squares +=
                i < first && Against == Reference.Baseline
                    ? square
                    : Math.Min(square, Tuning.MostResidual * Tuning.MostResidual * usual);
        }

        double degrees = Math.Max(0, kept.Count(each => each) - parameters - (hasAfter ? 1 : 0)) + PriorPoints,
            noise = Math.Max(UsualVariance, (squares + PriorPoints * Prior) / degrees);
        return (rise, Math.Sqrt(noise / information), noise, degrees);

        int Cell(int i) =>
            3 * (byWeekday ? points[i].Weekday : 0)
            + (
                i < first ? 0
                : i < end ? 1
                : 2
            );
        double Weight(int i) => kept[i] ? usual / (usual + Math.Max(0, points[i].Variance - UsualVariance)) : 0;
    }
}

/// <summary>What a stretch is compared with.</summary>
internal enum Reference
{
    /// <summary>A baseline and the usual days since, whose bad days excuse later ones.</summary>
    Baseline,

    /// <summary>All earlier points of a history.</summary>
    Earlier,

    /// <summary>Zero, where each point is a difference already.</summary>
    Zero,
}
