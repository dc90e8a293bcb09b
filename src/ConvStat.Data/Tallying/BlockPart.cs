using System.Runtime.CompilerServices;

namespace ConvStat.Data.Tallying;

/// <summary>Counts of values from one block, as they were set aside. A value may come twice.</summary>
/// <param name="key">Any key of the block.</param>
/// <param name="small">Small whole numbers, which take a quarter of the memory.</param>
internal readonly struct BlockPart(long key, (ushort Number, ushort Count)[] small, (long Value, long Count)[] others)
{
    public long Key => key;

    public int Length => small.Length + others.Length;

    public (long Value, long Count) this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            index < small.Length
                ? ((long)small[index].Number << VariableInfo.ValueShift, small[index].Count)
                : others[index - small.Length];
    }
}
