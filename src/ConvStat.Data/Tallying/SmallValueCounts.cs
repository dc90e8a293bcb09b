using System.Runtime.CompilerServices;

namespace ConvStat.Data.Tallying;

/// <summary>
/// Counts small whole numbers in a plain array, in front of a busy <see cref="CountTable"/>. Most of a log's values are
/// such numbers, and the array is quicker to reach and far less to move from one core to another.
/// </summary>
internal struct SmallValueCounts
{
    private const int Length = 1024;

    private ushort[]? counts;
    private CountTable? table;
    private int passedOver;
    private int bitsInUse;
    private long taken;

    /// <returns>False where the value must go to the table itself.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(CountTable target, long code)
    {
        if (target != table || (code & ~((Length - 1L) << VariableInfo.ValueShift)) != 0)
            return false;
        ref ushort count = ref counts![code >> VariableInfo.ValueShift];
        if (count == ushort.MaxValue)
            return false;
        count++;
        bitsInUse |= (int)(code >> VariableInfo.ValueShift);
        taken++;
        return true;
    }

    /// <summary>Notes a value that went to a table. After enough of them to pay for a flush, that table is served.</summary>
    /// <returns>What a flush returned, or 0.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PassOver(CountTable target)
    {
        // Where the last table took many in a row, as blocks of time do, so will this one.
        int enough =
            target == table ? 16 * Length
            : taken >= Length / 64 ? 1
            : counts is null ? Length
            : Length / 32;
        if (++passedOver < enough)
            return 0;
        int added = Flush();
        (counts, table, passedOver, taken) = (counts ?? new ushort[Length], target, 0, 0);
        return added;
    }

    /// <summary>Hands the counts to their table, and serves none for now.</summary>
    /// <returns>How many values were new to it.</returns>
    [MethodImpl(Jit.Hot)]
    public int Flush()
    {
        if (table is null)
            return 0;
        int used = 0,
            added = 0;
        foreach (ushort count in counts!.AsSpan(0, bitsInUse + 1))
            used += count > 0 ? 1 : 0;
        table.Reserve(used);
        for (int value = 0; used > 0; value++)
        {
            if (counts![value] == 0)
                continue;
            added += table.Add((long)value << VariableInfo.ValueShift, counts[value]) ? 1 : 0;
            (counts[value], used) = (0, used - 1);
        }
        (table, bitsInUse) = (null, 0);
        return added;
    }
}
