namespace ConvStat.Series;

/// <summary>
/// One day of a side, as sums over its hours, so that the parts which several runs have seen add up. It is all that a
/// check remembers. Where a baseline is short, or has no times, a seventh of it takes the place of a day.
/// </summary>
/// <param name="Number">Its place on the clock, or among the rows.</param>
/// <param name="Weight">That of its hours, by which the next four sums are weighted.</param>
/// <param name="Tail">That of <see cref="Hour.Tail"/>.</param>
/// <param name="WholeTail">The same without the cap.</param>
/// <param name="Usual">How far the baseline lies above its day's level at these hours of the day.</param>
/// <param name="Noise">The variance of <paramref name="Level"/>, for independent rows of variance 1.</param>
/// <param name="Total">The sum of its values.</param>
/// <param name="FarValues">The sum of its hours' <see cref="Series.Usual.FarValues"/>.</param>
/// <param name="High">The greatest <see cref="Hour.High"/>.</param>
/// <param name="Worst">The highest mean level of two hours in a row, above the baseline's.</param>
internal readonly record struct Day(
    long Number,
    long From,
    long To,
    double Size,
    double Hours,
    double Weight,
    double Level,
    double Tail,
    double WholeTail,
    double Usual,
    double Noise,
    double Total,
    double FarValues,
    double High,
    double Worst
)
{
    /// <summary>Whether it belonged to a finding, and so never counts as usual.</summary>
    public bool IsFinding { get; init; }

    /// <summary>Days in order, with the parts of one day joined.</summary>
    public static List<Day> Joined(IEnumerable<Day> parts)
    {
        var days = new List<Day>();
        foreach (var part in parts.OrderBy(part => part.Number))
        {
            if (days.Count > 0 && days[^1].Number == part.Number)
                days[^1] = days[^1].With(part);
            else
                days.Add(part);
        }

        return days;
    }

    public Day With(in Day other) =>
        new(
            Number,
            Math.Min(From, other.From),
            Math.Max(To, other.To),
            Size + other.Size,
            Hours + other.Hours,
            Weight + other.Weight,
            Level + other.Level,
            Tail + other.Tail,
            WholeTail + other.WholeTail,
            Usual + other.Usual,
            Noise + other.Noise,
            Total + other.Total,
            FarValues + other.FarValues,
            Math.Max(High, other.High),
            Math.Max(Worst, other.Worst)
        )
        {
            IsFinding = IsFinding || other.IsFinding,
        };
}

/// <summary>The days since a baseline.</summary>
/// <param name="Basis">Names the side and the scale of the days. Under another, they mean nothing and are not used.</param>
internal sealed record Memory(string Basis, IReadOnlyList<Day> Days)
{
    public static Memory None { get; } = new("", []);

    /// <summary>The same with the days of a finding marked.</summary>
    public Memory WithFinding(long from, long to) =>
        this with
        {
            Days =
            [
                .. Days.Select(day => day with { IsFinding = day.IsFinding || (day.To >= from && day.From <= to) }),
            ],
        };
}

/// <summary>What a scheduled check adds to a test.</summary>
/// <param name="Tests">The number of tests whose p-values are adjusted together.</param>
internal sealed record Watch(Memory Memory, int Tests);
