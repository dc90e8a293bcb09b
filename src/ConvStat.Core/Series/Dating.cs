using ConvStat.Findings;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Series;

/// <summary>The one way to date a change: to the hours that are more than half as high as it is.</summary>
internal static class Dating
{
    /// <summary>Places the ends of a change near where the scan found it.</summary>
    /// <param name="hours">Each with its excess over what is usual.</param>
    /// <param name="found">The keys of the stretch that won.</param>
    /// <param name="slack">How far each end may move outward.</param>
    /// <param name="least">The least variance of the mean excess of some hours, given the length of time that they span.</param>
    /// <returns>The first hour and the one after the last. A change reaches an end unless the hours there are clearly lower.</returns>
    public static (int First, int End) Of(
        List<Stretch> hours,
        (long From, long To) found,
        long slack,
        Func<long, double> least
    )
    {
        int from = Math.Max(0, hours.FindIndex(hour => hour.To >= found.From - slack)),
            to = Math.Max(from, hours.FindLastIndex(hour => hour.From <= found.To + slack)) + 1;
        var inside = hours.FindAll(hour => hour.To >= found.From && hour.From <= found.To);
        var (first, end, height) = (from, to, Stretch.Joined(inside.Count > 0 ? inside : hours).Excess);
        for (int pass = 0; pass < 3 && height > 0; pass++)
        {
            double best = 0,
                running = 0;
            for (int at = from, start = from; at < to; at++)
            {
                (running, start) = running > 0 ? (running, start) : (0, at);

                running += Vote(hours[at], height);
                (best, first, end) = running > best ? (running, start, at + 1) : (best, first, end);
            }

            height = Stretch.Joined(hours.GetRange(first, end - first)).Excess;
        }

        double scatter = Math.Pow(
            Tuning.StepToNoise * Vectors.Median(hours.Zip(hours.Skip(1), (a, b) => Math.Abs(a.Excess - b.Excess))),
            2
        );
        bool endsLow =
            end < hours.Count
            && Stretch.Joined([.. hours.Skip(Math.Max(end, hours.Count * 6 / 7))]).Excess < height / 2;
        return (IsOutside(0, first) ? first : 0, endsLow && IsOutside(end, hours.Count) ? end : hours.Count);

        bool IsOutside(int start, int stop) =>
            start < stop
            && Stretch.Joined(hours.GetRange(start, stop - start)) is var rest
            && rest.Excess < height / 2
            && height - rest.Excess
                > Tuning.ClearlyOutside
                    * Math.Sqrt(
                        Math.Max(
                            Math.Max(rest.Variance, scatter / (stop - start)) + scatter / (end - first),
                            least(rest.To - rest.From + 1)
                        )
                    );
    }

    /// <summary>The first hour of a change that lasts to the last one.</summary>
    public static int Start(List<Stretch> hours, double height)
    {
        double[] votes = [0, .. Vectors.RunningSums([.. hours.Select(hour => Vote(hour, height))])];
        return Array.LastIndexOf(votes, votes.Min());
    }

    /// <returns>Null for a change that covers the whole period.</returns>
    public static Extent? ExtentOf(List<Stretch> hours, (int First, int End) dated, BlockKind kind) =>
        dated == (0, hours.Count)
            ? null
            : new(
                kind,
                (hours[0].From, hours[^1].To),
                hours[dated.First].From,
                hours[dated.End - 1].To,
                hours.Max(hour => hour.To - hour.From) + 1
            );

    /// <summary>An hour belongs to a change if it rose by more than half as much. No spike counts for more than the change itself.</summary>
    private static double Vote(Stretch hour, double height) =>
        hour.Weight * (Math.Max(-0.25, Math.Min(1.25, hour.Excess / height)) - 0.5);
}
