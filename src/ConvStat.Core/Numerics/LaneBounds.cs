using System.Diagnostics;

namespace ConvStat.Numerics;

/// <summary>
/// The assertions of code that uses pointers. A debug build knows every buffer of <see cref="LaneMemory"/> that is in
/// use, so a kernel can assert that all it is about to touch lies in one. A release build has none of these calls.
/// </summary>
internal static unsafe class LaneBounds
{
    /// <summary>No arithmetic gives these bits, so they last only where nothing writes.</summary>
    private const long Guard = 0x7FF4_C0DE_C0DE_C0DE;

    private static readonly object Changing = new();

    // In order of their addresses, and replaced whole, so that reading needs no lock.
    private static volatile (long Start, long End)[] buffers = [];

    /// <param name="start">Has room for a guard just before it, and another after the buffer's end.</param>
    [Conditional("DEBUG")]
    public static void Open(Lanes* start, int length)
    {
        new Span<long>(start - 1, Lanes.Count).Fill(Guard);
        new Span<long>(start + length, Lanes.Count).Fill(Guard);
        lock (Changing)
            buffers =
            [
                .. buffers.Append((Start: (long)start, End: (long)(start + length))).OrderBy(buffer => buffer.Start),
            ];
    }

    /// <summary>Forgets a buffer, and asserts that nothing was written just outside it.</summary>
    [Conditional("DEBUG")]
    public static void Close(Lanes* start)
    {
        long end = buffers.First(buffer => buffer.Start == (long)start).End;
        lock (Changing)
            buffers = [.. buffers.Where(buffer => buffer.Start != (long)start)];
        for (int lane = 0; lane < Lanes.Count; lane++)
            Debug.Assert(((long*)start)[-1 - lane] == Guard && ((long*)end)[lane] == Guard, "A buffer was overrun.");
    }

    [Conditional("DEBUG")]
    public static void Assert(Lanes* first, long length) =>
        Debug.Assert(
            length == 0 || (length > 0 && Holds((long)first, (long)(first + length))),
            "A range leaves its buffer."
        );

    private static bool Holds(long start, long end)
    {
        var all = buffers;
        int low = 0,
            high = all.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = all[middle].Start <= start ? (middle + 1, high) : (low, middle);
        }
        return low > 0 && end <= all[low - 1].End;
    }
}
