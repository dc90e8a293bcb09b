using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Series;

/// <summary>A total's mean less that of its stages, hour by hour. Both met the same load, so a healthy series stays at 0.</summary>
internal sealed class MissingTime
{
    /// <summary>The mean of fewer observations is too far from normal.</summary>
    private const int LeastInDay = 30;

    /// <summary>The hours' scatter within the days counts for at least this many degrees of freedom, and at most that many.</summary>
    private const int LeastDegrees = 4,
        MostDegrees = 40;

    private readonly List<Stretch> hours,
        days = [];
    private readonly Allowance allowance;
    private readonly BlockKind kind;
    private readonly long dayLength;
    private readonly int degrees;
    private readonly double step;

    /// <param name="step">The data's least step, which is the unit of the floor under each variance.</param>
    public MissingTime(Roles roles, Runs runs, Allowance allowance, double step)
    {
        (this.allowance, kind, this.step) = (allowance, runs.Kind, step);
        hours = Stretch.SharedBlocks(roles, Stretch.SharedRuns(roles, runs), out var sizes);
        var (from, to) = (runs.Range(0).From, runs.Range(runs.Count - 1).To);
        dayLength =
            to - from > 14 * UnixTime.Day && kind == BlockKind.Time
                ? UnixTime.Day * ((to - from) / (10 * UnixTime.Day))
                : Usual.Lengths(kind, to - from + 1, 1).Day;
        double scatter = 0;
        for (int first = 0, end = 0; first < hours.Count; first = end)
        {
            // A day takes in the following hours until it has enough of every variable.
            var counts = new long[sizes[0].Length];
            for (
                ;
                end < hours.Count && (counts.Min() < LeastInDay || Number(hours[end]) == Number(hours[end - 1]));
                end++
            )
                counts = [.. counts.Zip(sizes[end], (count, more) => count + more)];
            if (counts.Min() < LeastInDay)
                continue;
            var own = hours.GetRange(first, end - first);
            var day = Stretch.Joined(own);
            double squares = Stretch.Scatter(own, day.Excess);
            days.Add(
                day with
                {
                    Variance = Math.Max(day.Variance, squares / Math.Max(LeastDegrees, own.Count - 1) / day.Weight),
                }
            );
            (scatter, degrees) = (scatter + squares, degrees + own.Count - 1);
        }

        days =
            degrees < LeastDegrees || days.Count < 2
                ? []
                : days.ConvertAll(day =>
                    day with
                    {
                        Variance = Math.Max(day.Variance, scatter / degrees / day.Weight),
                    }
                );

        long Number(Stretch hour) =>
            BlockWidths.BlockOf(hour.Middle - (dayLength % UnixTime.Day == 0 ? 0 : from), dayLength);
    }

    /// <summary>Whether the samples are too small to judge any part of the period alone.</summary>
    public bool IsEmpty => days.Count == 0;

    public Rise Find(Direction direction) =>
        new Scan([
            .. days.Select(day => new Point((int)direction * day.Excess - allowance.Room(day.Level), day.Variance)),
        ])
        {
            Against = Reference.Zero,
            LeastNoise = Math.Sqrt(Vectors.Median(days.Select(day => day.Variance))) + 1e-6 * step,
            PriorPoints = Math.Min(degrees, MostDegrees),
        }.Find();

    /// <summary>When the total stands apart, and by how much.</summary>
    public (Extent? When, double Excess) Describe(Direction direction)
    {
        var (rise, sign) = (Find(direction), (int)direction);
        var signed = hours.ConvertAll(hour => hour with { Excess = sign * hour.Excess });
        var dated = Dating.Of(
            signed,
            (days[rise.First].From, days[rise.End - 1].To),
            hours[^1].To - hours[0].From,
            span => rise.Noise * dayLength / span
        );
        return (
            Dating.ExtentOf(signed, dated, kind),
            Stretch.Joined(hours.GetRange(dated.First, dated.End - dated.First)).Excess
        );
    }
}
