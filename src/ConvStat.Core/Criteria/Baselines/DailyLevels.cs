using ConvStat.Findings;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Criteria.Baselines;

/// <summary>
/// Tests in one direction whether a run of days lies beyond the baseline's days, or beyond its like weekdays. Where the
/// baseline is shorter than four days, or the rows have no times, shorter stretches stand in for days.
/// </summary>
internal sealed class DailyLevels
{
    /// <summary>Days of a healthy service differ by about this share, even where one week happens not to show it.</summary>
    private const double UsualNoise = 0.06;

    /// <summary>Turns the median step from one day to the next into a standard deviation, and adds a little.</summary>
    private const double StepToNoise = 1.1;

    /// <summary>A day of the baseline that is this factor above its others is left out, unless that weekday is as high again.</summary>
    private const double BadDayFactor = 1.3;

    /// <summary>It takes this many days with a like weekday in the baseline to compare them in pairs.</summary>
    private const int LeastPairs = 5;

    /// <summary>A fault is over only where the days after it are this many standard errors below it.</summary>
    private const double ClearlyOver = 3;

    private readonly PeriodPair pair;
    private readonly int sign;
    private readonly List<Level> days;
    private readonly double usual;
    private readonly int baselineDays;
    private readonly bool hasPairs;
    private readonly RunScan best;

    public DailyLevels(PeriodPair pair, int sign, Allowance allowance)
    {
        (this.pair, this.sign) = (pair, sign);
        var (now, baseline) = (pair.Now, pair.Baseline);
        long length = Math.Max(
            1,
            now.Kind == BlockKind.Time ? Math.Min(UnixTime.Day, baseline.Span / 4) : baseline.Span / 7
        );
        length = Math.Max(now.Span > 0.75 * length ? length : now.Span, Math.Max(baseline.Width, now.Width));
        bool areDays = length == UnixTime.Day && now.Kind == BlockKind.Time;
        var before = baseline.Cut(length);
        days = now.Cut(length);

        double low = before.Select(Height).OrderBy(height => height).ElementAt((before.Count - 1) / 3);
        var kept = before.FindAll(day => !areDays || !IsBadDay(day));
        (usual, baselineDays) = (kept.Average(Height), kept.Count);
        double typical = baseline.TypicalOf(sign * usual);
        Allowed = sign * baseline.LevelOf(typical + sign * allowance.Room(typical)) - usual + pair.UsualRise(sign);

        // A week says little about its own noise. Steps between days say more, and a fault or a weekend makes few large ones.
        double[] steps = [.. Steps(before).Concat(Steps(days)).DefaultIfEmpty().OrderBy(step => step)];
        double median = (steps[steps.Length / 2] + steps[(steps.Length - 1) / 2]) / 2,
            prior = Math.Pow(Math.Max(Math.Min(UsualNoise, baseline.RowDeviation), StepToNoise * median), 2);
        best = Scan(days, day => (Height(day), day.Variance), prior, [.. kept.Select(Height)]);
        PValue = best.PValue;

        hasPairs = areDays && days.Count(day => kept.Exists(other => AreLike(day, other))) >= LeastPairs;
        if (!hasPairs)
            return;
        var matched = days.FindAll(day => kept.Exists(other => AreLike(day, other)));
        var paired = Scan(matched, Difference, 2 * prior, []);
        if (paired.PValue < best.PValue)
            best = paired with
            {
                First = days.IndexOf(matched[paired.First]),
                End = days.IndexOf(matched[paired.End - 1]) + 1,
                Noise = best.Noise,
            };
        PValue = Math.Min(1, 2 * best.PValue);

        bool IsBadDay(Level day)
        {
            double rise = Height(day) - low,
                again = days.Where(other => AreLike(day, other))
                    .Select(other => Height(other) - low)
                    .DefaultIfEmpty()
                    .Max();
            return rise >= Math.Log(BadDayFactor) + 2 * Math.Sqrt(day.Variance)
                && Math.Abs(again - rise) >= rise / 2
                && !pair.IsShort;
        }

        (double, double) Difference(Level day)
        {
            var like = kept.FindAll(other => AreLike(day, other));
            return (
                Height(day) - like.Average(Height),
                day.Variance + like.Average(other => other.Variance) / like.Count
            );
        }

        static IEnumerable<double> Steps(List<Level> levels) =>
            levels.Zip(levels.Skip(1), (a, b) => Math.Abs(a.Value - b.Value));
    }

    public double PValue { get; }

    /// <summary>Whether there were enough days to estimate their noise.</summary>
    public bool CanJudge => best.End > 0;

    /// <summary>How far the level may lie from the baseline's.</summary>
    private double Allowed { get; }

    /// <summary>The change of level over the whole period that would just have reached a p-value.</summary>
    public double LeastChangeFound(double alpha) =>
        Allowed
        + new StudentT(best.Degrees).Critical(alpha / (days.Count == 1 ? 1 : 2 * days.Count) / (hasPairs ? 2 : 1))
            * Math.Sqrt(
                Math.Max(best.Noise, days.Average(day => day.Variance)) / days.Count + best.Noise / baselineDays
            );

    /// <summary>When the level moved, and how far.</summary>
    public TypicalShift Describe()
    {
        var (now, baseline) = (pair.Now, pair.Baseline);
        var excesses = days.ConvertAll(day => Compared(day) with { Variance = Math.Max(day.Variance, best.Noise) });
        var (first, last) = (best.First, best.End - 1);
        double height = excesses.GetRange(first, last - first + 1).Average(day => day.Excess);
        while (first > 0 && excesses[first - 1].Excess >= height / 2)
            first--;
        while (last < days.Count - 1 && excesses[last + 1].Excess >= height / 2)
            last++;
        first = IsClearlyLower(0, first) ? first : 0;
        last = IsClearlyLower(last + 1, days.Count) && excesses[^1].Excess < height / 2 ? last : days.Count - 1;

        var blocks = now.Blocks.ConvertAll(Compared);
        var (extent, inside) = EpisodeEdges.Of(excesses, blocks, (first, last), 1);

        // Only whole days that are clearly back to normal show that a fault is over. A quiet night does not.
        if (last == days.Count - 1)
            extent = extent with { To = extent.End };
        double before = baseline.TypicalOf(sign * usual);
        if (extent.From == extent.Start && extent.To == extent.End)
            return new(null, now.TypicalOf(now.Whole.Value), before);

        // The episode's typical value is set against that of the same hours in the baseline.
        var joined = Stretch.Joined(inside);
        var during = now.Side.During((from, to) => inside.Exists(block => from >= block.From && to <= block.To));
        double difference = MeanDifference.Of(during ?? now.Side, baseline.Side);
        return new(
            extent.ToEpisode(now.Kind, difference),
            now.TypicalOf(sign * (joined.Level + joined.Excess)),
            baseline.TypicalOf(sign * joined.Level)
        );

        bool IsClearlyLower(int from, int end) =>
            from < end
            && Stretch.Joined(excesses.GetRange(from, end - from)) is var rest
            && rest.Excess < height / 2
            && height - rest.Excess > ClearlyOver * Math.Sqrt(rest.Variance);
    }

    private static bool AreLike(Level day, Level other) =>
        Math.Abs(Math.IEEERemainder(day.Middle - other.Middle, UnixTime.Week)) < UnixTime.Day / 2.0;

    private double Height(Level level) => sign * level.Value;

    private RunScan Scan(
        List<Level> some,
        Func<Level, (double Height, double Variance)> measure,
        double prior,
        double[] baseline
    )
    {
        var measured = some.ConvertAll(day => measure(day));
        return RunScan.Of(
            [.. measured.Select(day => day.Height - Allowed)],
            [.. measured.Select(day => day.Variance)],
            prior,
            baseline
        );
    }

    /// <summary>A range against the baseline's usual day, or against the same time of its week where that is quieter.</summary>
    private Stretch Compared(Level range)
    {
        var day = range with
        {
            From = Math.Min(range.From, (long)range.Middle - UnixTime.Day / 2),
            End = Math.Max(range.End, (long)range.Middle + UnixTime.Day / 2),
        };
        double expected =
            hasPairs && Incidents.AtSameTime(pair.Baseline, day, UnixTime.Week) is { Count: > 0 } like
                ? Math.Min(usual + Math.Log(BadDayFactor), like.Average(Height))
                : usual;
        return new(
            range.From,
            range.End - 1,
            Height(range) - expected,
            range.Variance,
            (range.End - range.From) * range.Size / (range.Size + 3),
            expected
        );
    }
}
