using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Series;

/// <summary>What a baseline is usually like, by which its own hours and later ones are turned into days.</summary>
internal sealed class Usual
{
    /// <summary>For each hour of the day, how far its level usually lies above that of the whole day.</summary>
    private readonly double[] byClock = new double[24];
    private readonly double[]? byWeekday;
    private readonly double hourVariance,
        daySpan;

    public Usual(Variable baseline, Scale scale, long dayLength)
    {
        (Rows, Scale, DayLength, Hours) = (baseline, scale, dayLength, scale.Hours(baseline));
        Level = Vectors.Median(Hours.Select(hour => hour.Level));
        double mean = Hours.Sum(hour => hour.Size * hour.Level) / baseline.Size,
            within = Hours.Sum(hour => hour.Squares);
        Deviation = Math.Sqrt((within + Hours.Sum(hour => hour.Size * Math.Pow(hour.Level - mean, 2))) / baseline.Size);
        RowVariance =
            scale.IsShare
                ? (Vectors.Median(Hours.Select(hour => hour.Mean)) + 1.0 / baseline.Size)
                    / Math.Pow(scale.Unit * Math.Cosh(Level), 2)
            : baseline.Size > 2 * Hours.Count ? within / (baseline.Size - Hours.Count)
            : Deviation * Deviation;

        // The highest values of the usual hours stand for the 99th percentile, which an incident in the baseline would raise.
        Far =
            Math.Min(
                scale.LevelOf((double)baseline.Quantile(scale.Sign > 0 ? 0.99 : 0.01)),
                Level + 2.33 * Math.Sqrt(RowVariance) + Math.Log(2)
            ) + Math.Log(Tuning.FarFactor);
        if (AreDays)
        {
            var days = Hours.GroupBy(hour => Number(hour, 0)).ToList();
            var byHour = (
                from day in days
                let middle = Hour.MeanLevel(day)
                from hour in day
                select (Clock: Clock(hour), Above: hour.Level - middle)
            ).ToList();
            foreach (var same in byHour.GroupBy(each => each.Clock, each => each.Above))
                byClock[same.Key] = Vectors.Median(same);

            // The noise of an hour's own rows is counted apart from this.
            hourVariance = Math.Max(
                0,
                byHour.Average(each => Math.Pow(each.Above - byClock[each.Clock], 2))
                    - Hours.Average(hour => RowVariance / hour.Size)
            );
            daySpan = Vectors.Median(days.Select(day => (double)day.Last().To - day.First().From));
        }

        Days = DaysOf(Hours, 0);
        double[] levels = [.. Days.Select(LevelOf).OrderBy(level => level)];
        DayLevel = levels
            .Where(level =>
                level
                < levels[(levels.Length - 1) / 3]
                    + Math.Log(Tuning.ExcusedFactor)
                    + 2 * Math.Sqrt(RowVariance * Days.Count / baseline.Size)
            )
            .Average();
        byWeekday = AreDays
            ?
            [
                .. Enumerable
                    .Range(0, 7)
                    .Select(weekday =>
                        Days.Where(day => Weekday(day.Number) == weekday)
                            .Select(LevelOf)
                            .DefaultIfEmpty(DayLevel)
                            .Average()
                    ),
            ]
            : null;
    }

    public Variable Rows { get; }

    public Scale Scale { get; }

    public long DayLength { get; }

    public List<Hour> Hours { get; }

    public List<Day> Days { get; }

    /// <summary>The level of the median hour.</summary>
    public double Level { get; }

    /// <summary>The mean level of the days, without the bad ones.</summary>
    public double DayLevel { get; }

    /// <summary>The standard deviation of all the rows' levels.</summary>
    public double Deviation { get; }

    /// <summary>The variance of the rows' levels within an hour.</summary>
    public double RowVariance { get; }

    /// <summary>The level beyond which a value is far out.</summary>
    public double Far { get; }

    private bool AreDays => DayLength == UnixTime.Day && Rows.Blocks!.Kind == BlockKind.Time;

    /// <summary>What a side is usually like, on a scale of its own.</summary>
    public static Usual Of(SideModel side, Direction direction)
    {
        var all = side.Variables.Select(variable => variable.Blocks!).ToList();
        var (hour, day) = Lengths(
            all[0].Kind,
            all.Max(blocks => blocks.Last) - all.Min(blocks => blocks.First) + 1,
            all.Max(blocks => blocks.Width)
        );
        var rows = SideRows.Of(side, hour);
        return new(rows, Scale.OfValues(rows, rows, (int)direction), day);
    }

    /// <summary>The lengths of an hour and of a day, for a period whose blocks have some width.</summary>
    public static (long Hour, long Day) Lengths(BlockKind kind, long span, long width)
    {
        if (kind == BlockKind.Time && span >= Tuning.LeastSpanForDays)
            return (Math.Max(width, UnixTime.Hour), Math.Max(width, UnixTime.Day));
        long hour = Math.Max(width, BlockWidths.AtMost(kind, span / 168));
        return (hour, hour * Math.Max(1, (long)Math.Round(span / 7.0 / hour)));
    }

    /// <summary>The level that an hour is expected to have, at its time of the day and of the week.</summary>
    public double Expected(Hour hour) =>
        byClock[Clock(hour)]
        + Math.Min(byWeekday?[Weekday(Number(hour, 0))] ?? DayLevel, DayLevel + Math.Log(Tuning.BadDayFactor));

    /// <summary>How far the level usually lies above the day's at an hour's time of day.</summary>
    public double ByClock(Hour hour) => byClock[Clock(hour)];

    /// <summary>For each hour, the mean level of it and the one before it, above the usual. One row alone counts half.</summary>
    public double TwoHours(List<Hour> hours, int last) =>
        (Above(hours[last]) + (last > 0 ? Above(hours[last - 1]) : 0)) / 2;

    /// <param name="origin">The key at which the first day begins, for rows that have no clock.</param>
    public List<Day> DaysOf(List<Hour> hours, long origin)
    {
        var days = new List<Day>();
        for (int i = 0; i < hours.Count; i++)
        {
            var (hour, weight) = (hours[i], hours[i].Weight);
            var part = new Day(
                Number(hour, origin),
                hour.From,
                hour.To,
                hour.Size,
                1,
                weight,
                weight * hour.Level,
                weight * hour.Tail,
                weight * (Scale.LevelOf(hour.Mean) - hour.Level),
                weight * ByClock(hour),
                weight * weight / hour.Size,
                hour.Size * hour.Mean,
                FarValues(hour),
                hour.High,
                TwoHours(hours, i)
            );
            if (days.Count > 0 && days[^1].Number == part.Number)
                days[^1] = days[^1].With(part);
            else
                days.Add(part);
        }

        return days.ConvertAll(day => day with { Noise = day.Noise * Unrest(day, hours) });
    }

    /// <summary>A day's level. That of a partial day is corrected for the hours that it has.</summary>
    public double LevelOf(Day day) => (day.Level - (IsPartial(day) ? day.Usual : 0)) / day.Weight;

    /// <summary>The noise that a day's level has from its rows, and from being a few hours only.</summary>
    public double VarianceOf(Day day) =>
        RowVariance * day.Noise / day.Weight / day.Weight
        + Math.Pow(
            Math.Min(1, Math.Max(1, (double)Rows.Divisor / Scale.Unit) / Math.Cosh(Level))
                * (Scale.IsShare || Rows.Values[0] <= 0 ? 2 : 0)
                / day.Size,
            2
        )
        + (
            IsPartial(day)
                ? hourVariance
                    * Math.Min(1, Tuning.HoursAlike * UnixTime.Hour / (day.To - day.From + 1.0))
                    * (1 - (day.To - day.From) / daySpan)
                : 0
        );

    /// <summary>Whether a day has far fewer rows, from its midnight on, than the same weekday had in the baseline.</summary>
    public bool IsStarved(Day day) =>
        AreDays
        && day.Size
            < Tuning.StarvedShare
                * (day.To - day.Number * UnixTime.Day)
                / UnixTime.Day
                * Days.Where(other => Weekday(other.Number) == Weekday(day.Number))
                    .Select(other => other.Size)
                    .DefaultIfEmpty()
                    .Min();

    /// <summary>How many values of an hour are far out. A stall has many, and counts for two at most.</summary>
    public int FarValues(Hour hour) =>
        hour.High > Far ? 2
        : hour.Highest > Far ? 1
        : 0;

    public bool IsWholeDay(Day day) => AreDays && !IsPartial(day);

    public int Weekday(long day) => AreDays ? (int)((day % 7 + 7) % 7) : 0;

    /// <summary>
    /// A baseline of few rows may happen to have no spike, and one spike moves a day of few rows far. So such a day is the
    /// noisier by this factor, where its own rows scatter far more than the baseline's.
    /// </summary>
    private double Unrest(Day day, List<Hour> hours)
    {
        if (Scale.IsShare || RowVariance <= 0 || day.Size is < 2 or >= Tuning.FewRowsInDay)
            return 1;
        double squares = hours
            .Where(hour => hour.From >= day.From && hour.To <= day.To)
            .Sum(hour => hour.Squares + hour.Size * Math.Pow(hour.Level - day.Level / day.Weight, 2));
        return Math.Max(1, squares / (day.Size - 1) / RowVariance / 2);
    }

    private bool IsPartial(Day day) => day.To - day.From < Tuning.WholeDayShare * daySpan;

    private double Above(Hour hour) => (hour.Level - Level) * hour.Size / (hour.Size + 1);

    private long Number(Hour hour, long origin) => BlockWidths.BlockOf(hour.Middle - origin, DayLength);

    private int Clock(Hour hour) =>
        AreDays
            ? (int)(
                (BlockWidths.BlockOf(hour.Middle, Rows.Blocks!.Width) * Rows.Blocks.Width % UnixTime.Day + UnixTime.Day)
                % UnixTime.Day
                / UnixTime.Hour
            )
            : 0;
}
