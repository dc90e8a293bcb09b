using System.Runtime.CompilerServices;

namespace ConvStat.Samples;

/// <summary>The widths that blocks can have. Each divides the next, so narrower blocks always join into wider ones.</summary>
internal static class BlockWidths
{
    /// <summary>A week then has hours, a year has days, and a few hundred results each keep their own time.</summary>
    public const int MostInOrder = 400;

    /// <summary>A test leaves each cluster out in turn, so their number bounds its time.</summary>
    public const int MostClusters = 64;

    private const long Minute = 60_000;

    private static readonly long[] OfClock =
    [
        1,
        10,
        100,
        500,
        1000,
        5000,
        15_000,
        Minute,
        5 * Minute,
        15 * Minute,
        UnixTime.Hour,
        3 * UnixTime.Hour,
        6 * UnixTime.Hour,
        UnixTime.Day,
        .. Enumerable.Range(0, 24).Select(doublings => UnixTime.Week << doublings),
    ];

    private static readonly long[] OfBits = [.. Enumerable.Range(0, 63).Select(bits => 1L << bits)];

    public static int Most(BlockKind kind) => kind == BlockKind.Cluster ? MostClusters : MostInOrder;

    /// <summary>The least width of a kind that is at least as wide as a given one.</summary>
    public static long AtLeast(BlockKind kind, long width) =>
        Of(kind)[Math.Min(Of(kind).Length - 1, Array.BinarySearch(Of(kind), width) is var at && at < 0 ? ~at : at)];

    public static long AtMost(BlockKind kind, long width) =>
        Math.Max(1, Array.FindLast(Of(kind), each => each <= width));

    /// <summary>The number of the block that holds a key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long BlockOf(long key, long width) => key >= 0 ? key / width : ~(~key / width);

    /// <summary>The least width that leaves few enough blocks in use.</summary>
    /// <param name="keys">In order, and each the number of a block of the given width.</param>
    [MethodImpl(Jit.Hot)]
    public static long Least(BlockKind kind, long width, long[] keys)
    {
        for (long wider = width; ; wider = AtLeast(kind, wider + 1))
        {
            long factor = wider / width,
                last = 0;
            int distinct = 0;
            for (int i = 0; i < keys.Length && distinct <= Most(kind); i++)
            {
                long block = BlockOf(keys[i], factor);
                (distinct, last) = (distinct + (i == 0 || block != last ? 1 : 0), block);
            }

            if (distinct <= Most(kind))
                return wider;
        }
    }

    private static long[] Of(BlockKind kind) => kind == BlockKind.Time ? OfClock : OfBits;
}
