using System.Runtime.CompilerServices;

namespace ConvStat.Data.Tallying;

/// <summary>
/// The counts of the block that rows are going into. Once it has been busy, it counts small whole numbers in a plain array.
/// Most of a log's values are such numbers, and the array is quicker to reach than a table, and less to move between cores.
/// </summary>
internal struct OpenBlock
{
    private const int Length = 1024;

    private CountTable? table;
    private int tabled;
    private ushort[]? small;

    // The numbers that have a count in the array. It has a spare place, so that one can be written before it is known to be new.
    private ushort[]? inUse;
    private int used;

    public readonly bool IsEmpty => used == 0 && table is not { Distinct: > 0 };

    /// <param name="count">Above 0.</param>
    /// <returns>Whether the table has grown. The array never does.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(long code, long count)
    {
        if (small is null)
        {
            Prepare();
        }
        else if ((code & ~((Length - 1L) << VariableInfo.ValueShift)) == 0)
        {
            int value = (int)(code >> VariableInfo.ValueShift);
            ref ushort held = ref small[value];
            inUse![used] = (ushort)value;
            used += held == 0 ? 1 : 0;
            if (count <= ushort.MaxValue - held)
            {
                held += (ushort)count;
                return false;
            }
            (count, held) = (checked(count + held - 1), 1);
        }
        return table!.Add(code, count);
    }

    [MethodImpl(Jit.Hot)]
    public void Add(in BlockPart part)
    {
        // The values may be in the order of their hashes, which would crowd one end of a smaller table.
        table?.Reserve(part.Length - (small is null ? 0 : Length));
        for (int i = 0; i < part.Length; i++)
            Add(part[i].Value, part[i].Count);
    }

    [MethodImpl(Jit.Hot)]
    public readonly BlockPart Counts(long key)
    {
        var numbers = used == 0 ? [] : new (ushort, ushort)[used];
        for (int i = 0; i < used; i++)
            numbers[i] = (inUse![i], small![inUse[i]]);
        return new(key, numbers, table?.ToArray() ?? []);
    }

    /// <summary>Gives the counts, and starts again with none.</summary>
    [MethodImpl(Jit.Hot)]
    public BlockPart Take(long key)
    {
        var counts = Counts(key);
        while (used > 0)
            small![inUse![--used]] = 0;
        table?.Clear();
        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare()
    {
        table ??= new();
        if (++tabled == Length)
            (small, inUse) = (new ushort[Length], new ushort[Length + 1]);
    }
}
