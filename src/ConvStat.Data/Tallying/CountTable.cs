using System.Runtime.CompilerServices;

namespace ConvStat.Data.Tallying;

/// <summary>Counts by a 64-bit key. It stands in for a dictionary, which needs two look-ups and a division for each row.</summary>
internal sealed class CountTable
{
    private (long Key, long Count)[] slots = new (long, long)[4];
    private int shift = 62;

    public int Distinct { get; private set; }

    /// <summary>Each key and its count, among empty slots whose count is 0.</summary>
    public ReadOnlySpan<(long Key, long Count)> Slots => slots;

    /// <param name="count">Above 0.</param>
    /// <returns>Whether the key is new.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(long key, long count)
    {
        ref var slot = ref Find(key);
        bool isNew = slot.Count == 0;
        slot.Count = checked(slot.Count + count);
        if (isNew)
            Claim(ref slot, key);
        return isNew;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref (long Key, long Count) Find(long key)
    {
        var all = slots;
        for (int i = (int)((ulong)key * 0x9E3779B97F4A7C15 >> shift); ; i = (i + 1) & (all.Length - 1))
        {
            ref var slot = ref all[i];
            if (slot.Key == key || slot.Count == 0)
                return ref slot;
        }
    }

    [MethodImpl(Jit.Hot)]
    public (long Key, long Count)[] ToArray()
    {
        var entries = Distinct == 0 ? [] : new (long, long)[Distinct];
        for (int slot = 0, at = 0; at < entries.Length; slot++)
        {
            if (slots[slot].Count > 0)
                entries[at++] = slots[slot];
        }
        return entries;
    }

    /// <summary>Grows at once to hold this many keys.</summary>
    public void Reserve(int distinct)
    {
        int length = slots.Length;
        while (IsCrowded(distinct, length))
            length *= 2;
        if (length > slots.Length)
            Resize(length);
    }

    /// <summary>Empties it. A table that was mostly unused shrinks, so that emptying it again costs little.</summary>
    public void Clear()
    {
        if (slots.Length > 16 * (Distinct + 1))
            (slots, shift) = (new (long, long)[4], 62);
        else if (Distinct > 0)
            Array.Clear(slots, 0, slots.Length);
        Distinct = 0;
    }

    private static bool IsCrowded(int distinct, int length) => 3L * distinct > 2L * length;

    [MethodImpl(Jit.Hot)]
    private void Claim(ref (long Key, long Count) slot, long key)
    {
        slot.Key = key;
        if (IsCrowded(++Distinct, slots.Length))
            Resize(2 * slots.Length);
    }

    [MethodImpl(Jit.Hot)]
    private void Resize(int length)
    {
        var old = slots;
        slots = new (long, long)[length];
        while (1L << (64 - shift) < length)
            shift--;
        foreach (var entry in old)
        {
            if (entry.Count > 0)
                Find(entry.Key) = entry;
        }
    }
}
