using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Data.Tallying;

/// <summary>Remembers what each spelling of a label stands for, so that a row needs no string of its own.</summary>
internal sealed class LabelCache<T>(Func<string, T> create)
{
    /// <summary>With more spellings than this it starts again, since there may be one for every row.</summary>
    private const int MostSlots = 1 << 16;

    private (string? Label, int Hash, T Value)[] slots = new (string?, int, T)[16];
    private int count;

    [MethodImpl(Vectors.Hot)]
    public T Get(ReadOnlySpan<char> label)
    {
        int hash = 0;
        foreach (char c in label)
            hash = hash * 131 + c;
        hash = (int)((uint)hash * 0x9E3779B97F4A7C15 >> 33);
        ref var slot = ref Find(label, hash);
        if (slot.Label is not null)
            return slot.Value;

        string text = label.ToString();
        var value = create(text);
        slot = (text, hash, value);
        if (++count * 2 > slots.Length)
            Grow();
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (string? Label, int Hash, T Value) Find(ReadOnlySpan<char> label, int hash)
    {
        for (int i = hash; ; i++)
        {
            ref var slot = ref slots[i & (slots.Length - 1)];
            if (slot.Label is null || (slot.Hash == hash && label.SequenceEqual(slot.Label.AsSpan())))
                return ref slot;
        }
    }

    private void Grow()
    {
        if (slots.Length >= MostSlots)
        {
            Array.Clear(slots, 0, slots.Length);
            count = 0;
            return;
        }
        var old = slots;
        slots = new (string?, int, T)[4 * old.Length];
        foreach (var entry in old)
        {
            if (entry.Label is not null)
                Find(entry.Label.AsSpan(), entry.Hash) = entry;
        }
    }
}
