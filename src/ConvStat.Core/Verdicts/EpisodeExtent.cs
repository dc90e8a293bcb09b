using System.Globalization;

namespace ConvStat.Verdicts;

/// <summary>The keys of a period and of an episode in it, which are put in words no more precise than its blocks.</summary>
internal sealed record EpisodeExtent(long Start, long End, long From, long To, long BlockWidth)
{
    private const long Day = 86_400_000;

    public Episode InTime(double difference)
    {
        bool byDays = End - Start >= 3 * Day;
        string format =
            byDays ? "yyyy-MM-dd"
            : End - Start >= 600_000 ? "yyyy-MM-dd HH:mm 'UTC'"
            : "yyyy-MM-dd HH:mm:ss 'UTC'";
        var (from, to) = (
            From == Start || !byDays ? From : AtMidnight(From),
            To == End || !byDays ? To : AtMidnight(To + 1) - 1
        );
        var (first, last) = (UnixTime.ToDateTime(from < to ? from : From), UnixTime.ToDateTime(from < to ? to : To));
        return new(
            first,
            last,
            difference,
            Words(
                first.ToString(format, CultureInfo.InvariantCulture),
                last.ToString(format, CultureInfo.InvariantCulture)
            )
        );
    }

    public Episode InOrder(double difference) =>
        new(null, null, difference, Words($"row {TextFormat.Count(From + 1)}", $"row {TextFormat.Count(To + 1)}"));

    /// <summary>A block's edge within half a block of midnight may as well be midnight, and then names the right day.</summary>
    private long AtMidnight(long time) =>
        (long)Math.Round((double)time / Day) * Day is var midnight
        && Math.Abs(midnight - time) <= 0.6 * BlockWidth
        && midnight > Start
        && midnight <= End
            ? midnight
            : time;

    private string Words(string from, string to) =>
        From == Start && To == End ? "at times"
        : To == End ? $"from {from} on"
        : from == to ? $"on {from}"
        : From == Start ? $"until {to}"
        : $"from {from} to {to}";
}
