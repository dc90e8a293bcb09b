using System.Runtime.CompilerServices;
using ConvStat.Data.Rows;

namespace ConvStat.Data.Tallying;

/// <summary>What was last found for each label or layout. It may forget, so that its size stays bounded.</summary>
internal sealed class Memo<T>
{
    private const int MostSlots = 1 << 18;

    private (Numbered? Key, T Value)[] slots = new (Numbered?, T)[16];
    private int stored;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(Numbered key, out T value)
    {
        ref var slot = ref slots[key.Number & (slots.Length - 1)];
        value = slot.Value;
        return slot.Key == key;
    }

    public T Set(Numbered key, T value)
    {
        if (2 * ++stored > slots.Length && slots.Length < MostSlots)
            (slots, stored) = (new (Numbered?, T)[4 * slots.Length], 0);
        slots[key.Number & (slots.Length - 1)] = (key, value);
        return value;
    }
}
