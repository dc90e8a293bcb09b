using System.Runtime.InteropServices;

namespace ConvStat.Numerics;

/// <summary>Zeroed buffers on cache-line boundaries, which managed arrays do not promise.</summary>
internal sealed unsafe class LaneMemory : IDisposable
{
    private const int Line = 64;

    private readonly List<(IntPtr Block, IntPtr Start)> blocks = [];

    public Lanes* Take(int length)
    {
        // One more line at each end leaves room for the guards of a debug build.
        var block = Marshal.AllocHGlobal(length * sizeof(Lanes) + 3 * Line);
        var start = (Lanes*)(((long)block + 2 * Line - 1) & -Line);
        blocks.Add((block, (IntPtr)start));
        LaneBounds.Open(start, length);
        Simd.Clear(start, length);
        return start;
    }

    public void Dispose()
    {
        foreach (var (block, start) in blocks)
        {
            LaneBounds.Close((Lanes*)start);
            Marshal.FreeHGlobal(block);
        }
        blocks.Clear();
    }
}
