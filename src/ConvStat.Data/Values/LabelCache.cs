using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConvStat.Data.Values;

/// <summary>Remembers what each spelling of a label stands for, so that a row needs no string of its own.</summary>
internal sealed class LabelCache<T>(Func<string, T> create)
{
    /// <summary>With more spellings than this it starts again, since there may be one for every row.</summary>
    private const int MostSlots = 1 << 16;

    private const ulong Mixer = 0x9E3779B97F4A7C15;
    private const ulong OtherMixer = 0xBF58476D1CE4E5B9;

    private Slot[] slots = new Slot[64];
    private int shift = 64 - 6;
    private int count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Get(ReadOnlySpan<char> label)
    {
        ref var slot = ref Find(label);
        return slot.Label is not null ? slot.Value : Add(ref slot, label);
    }

    /// <summary>
    /// Up to eight characters are their own key, picked without a branch on the length, which would often be mispredicted.
    /// A longer label has a hash for its key, and must be compared.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong, ulong) KeyOf(ReadOnlySpan<char> label)
    {
        int n = label.Length;
        if (n is > 0 and <= 8)
        {
            Debug.Assert(7 * n >> 3 < label.Length);
            ref char first = ref MemoryMarshal.GetReference(label);
            return (
                first
                    | (ulong)Unsafe.Add(ref first, n >> 3) << 16
                    | (ulong)Unsafe.Add(ref first, 2 * n >> 3) << 32
                    | (ulong)Unsafe.Add(ref first, 3 * n >> 3) << 48,
                Unsafe.Add(ref first, 4 * n >> 3)
                    | (ulong)Unsafe.Add(ref first, 5 * n >> 3) << 16
                    | (ulong)Unsafe.Add(ref first, 6 * n >> 3) << 32
                    | (ulong)Unsafe.Add(ref first, 7 * n >> 3) << 48
            );
        }
        ulong hash = 0;
        foreach (ulong word in MemoryMarshal.Cast<char, ulong>(label))
            hash = ((hash >> 29) ^ hash ^ word) * Mixer;
        return (hash, n == 0 ? 0 : MemoryMarshal.Cast<char, ulong>(label[^4..])[0]);
    }

    [MethodImpl(Jit.Hot)]
    private ref Slot Find(ReadOnlySpan<char> label)
    {
        var (first, second) = KeyOf(label);
        for (int i = (int)(((first * Mixer) + (second * OtherMixer)) >> shift); ; i++)
        {
            ref var slot = ref slots[i & (slots.Length - 1)];
            if (
                slot.Label is null
                || (
                    slot.First == first
                    && slot.Second == second
                    && slot.Label.Length == label.Length
                    && (label.Length <= 8 || label.SequenceEqual(slot.Label.AsSpan()))
                )
            )
                return ref slot;
        }
    }

    private T Add(ref Slot slot, ReadOnlySpan<char> label)
    {
        var (text, (first, second)) = (label.ToString(), KeyOf(label));
        var value = create(text);
        slot = new(text, first, second, value);

        // Few collisions mean few mispredicted branches.
        if (++count * (slots.Length < 4096 ? 16 : 2) > slots.Length)
            Grow();
        return value;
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
        (slots, shift) = (new Slot[4 * old.Length], shift - 2);
        foreach (var entry in old)
        {
            if (entry.Label is not null)
                Find(entry.Label.AsSpan()) = entry;
        }
    }

    private readonly record struct Slot(string? Label, ulong First, ulong Second, T Value);
}
