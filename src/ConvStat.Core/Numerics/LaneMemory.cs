using System.Runtime.InteropServices;

namespace ConvStat.Numerics;

/// <summary>Zeroed buffers on cache-line boundaries, which managed arrays do not promise.</summary>
internal sealed unsafe class LaneMemory : IDisposable
{
    private const int Line = 64;

    private readonly List<IntPtr> blocks = [];

    public Lanes* Take(int length)
    {
        blocks.Add(Marshal.AllocHGlobal(length * sizeof(Lanes) + Line));
        var start = (Lanes*)(((long)blocks[^1] + Line - 1) & -Line);
        Simd.Clear(start, length);
        return start;
    }

    public void Dispose()
    {
        blocks.ForEach(Marshal.FreeHGlobal);
        blocks.Clear();
    }
}
