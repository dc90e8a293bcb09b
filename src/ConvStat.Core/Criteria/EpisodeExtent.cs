using System.Globalization;
using ConvStat.Samples;

namespace ConvStat.Criteria;

/// <summary>The keys of a period and of an episode in it, which are dated no more precisely than its blocks allow.</summary>
internal sealed record EpisodeExtent(long Start, long End, long From, long To, long BlockWidth)
{
    /// <summary>A block's edge within this many blocks of midnight may as well be midnight.</summary>
    private const double NearMidnight = 0.6;

    /// <summary>The episode that covers some of a period's blocks, from the first up to but not including the end.</summary>
    public static EpisodeExtent Of(IReadOnlyList<Stretch> blocks, int first, int end) =>
        new(
            blocks[0].From,
            blocks[^1].To,
            blocks[first].From,
            blocks[end - 1].To,
            blocks.Max(block => block.To - block.From)
        );

    public bool Covers(long from, long to) => from + (to - from) / 2 is var middle && middle >= From && middle <= To;

    /// <param name="difference">The left side's mean less the right side's, during the episode.</param>
    public Episode ToEpisode(BlockKind kind, double difference)
    {
        if (kind != BlockKind.Time)
            return new(
                null,
                null,
                difference,
                Words($"row {TextFormat.Count(From + 1)}", $"row {TextFormat.Count(To + 1)}")
            )
            {
                Keys = (From, To),
            };

        // Whole days are named by their dates. Anything else has its hours, since a date alone is another day elsewhere.
        bool isLong = End - Start >= 3 * UnixTime.Day && To - From >= UnixTime.Day / 2;
        var (from, to) = (
            isLong && From != Start ? AtMidnight(From) : From,
            isLong && To != End ? AtMidnight(To + 1) - 1 : To
        );
        return new(
            UnixTime.ToDateTime(from),
            UnixTime.ToDateTime(Math.Max(from, to)),
            difference,
            Words(Dated(from, isLong && from % UnixTime.Day == 0), Dated(to, isLong && (to + 1) % UnixTime.Day == 0))
        )
        {
            Keys = (From, To),
        };
    }

    private string Dated(long time, bool isWholeDay) =>
        isWholeDay ? Format(time, "yyyy-MM-dd")
        : BlockWidth >= UnixTime.Hour ? $"about {Format(time + UnixTime.Hour / 2, "yyyy-MM-dd HH:00")}"
        : Format(time, End - Start >= UnixTime.Hour / 6 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss");

    private static string Format(long time, string format) =>
        $"{UnixTime.ToDateTime(UnixTime.IsInRange(time) ? time : time - UnixTime.Hour).ToString(format, CultureInfo.InvariantCulture)} UTC";

    private long AtMidnight(long time) =>
        (long)Math.Round((double)time / UnixTime.Day) * UnixTime.Day is var midnight
        && Math.Abs(midnight - time) <= NearMidnight * BlockWidth
        && midnight > Start
        && midnight <= End
            ? midnight
            : time;

    private string Words(string from, string to) =>
        From == Start && To == End ? "at times"
        : To == End ? $"from {from} on"
        : from == to ? $"on {from}"
        : From == Start ? $"until {to}"
        : $"from {from.Replace(" UTC", "")} to {to}";
}
