using System.Runtime.CompilerServices;
using ConvStat.Data.Values;

namespace ConvStat.Data.Rows;

/// <summary>The spelling of a group or a variable.</summary>
internal sealed class Label(string[] parts) : Numbered
{
    public string[] Parts => parts;
}

/// <summary>What a table's reader noticed about a row.</summary>
[Flags]
internal enum RowMarks : byte
{
    None = 0,

    /// <summary>It has fewer fields than the header.</summary>
    Short = 1,

    /// <summary>It begins with a word like Total.</summary>
    TotalsLabel = 2,

    /// <summary>It begins with a word like Average.</summary>
    SummaryLabel = 4,

    /// <summary>It is one phrase and nothing else.</summary>
    Note = 8,

    /// <summary>It has data in a column without a name.</summary>
    Unnamed = 16,

    /// <summary>Its summary label is Min or Max, which may also be a name.</summary>
    ExtremeLabel = 32,

    /// <summary>It does not meet a condition of -Where, and so was not read.</summary>
    LeftOut = 64,
}

/// <summary>A row once it has been read, without its fields.</summary>
internal struct ParsedRow
{
    public Layout Layout;
    public Label Group;

    /// <summary>In a long row, the variable.</summary>
    public Label? Name;

    /// <summary>The text of a time that is not certain, or the whole row where it is a stored sample.</summary>
    public object? Detail;

    /// <summary>Its line, or its place among piped rows.</summary>
    public long Number;

    /// <summary>How many equal rows it stands for, as a line that syslog has folded does.</summary>
    public long Times;

    /// <summary>Its time, or in <see cref="TimeReading.Written"/> the hash of its cluster.</summary>
    public TimeReading Key;

    /// <summary>Where its fields begin in the batch: the count if there is one, and then the values.</summary>
    public int FirstField;
    public int FieldCount;
    public RowMarks Marks;
}

/// <summary>
/// Rows that have been read and not yet counted. Reading is most of the work and can run on any thread. Counting runs on
/// one, in the rows' order, so that no sample and no message depends on the threads.
/// </summary>
internal sealed class RowBatch
{
    private ParsedRow[] rows = new ParsedRow[4];
    private Field[] fields = new Field[16];
    private int fieldCount;

    public int Count { get; private set; }

    /// <summary>Blank rows, repeated headers and comments.</summary>
    public long Skipped { get; set; }

    /// <summary>Lines that are no rows of their log.</summary>
    public ForeignLines Foreign { get; } = new();

    public ref ParsedRow this[int index] => ref rows[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Field> FieldsOf(in ParsedRow row) => fields.AsSpan(row.FirstField, row.FieldCount);

    /// <summary>Room for the next row. It joins the batch only by <see cref="Keep"/>, so one that fails leaves nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ParsedRow Start(int width)
    {
        if (Count == rows.Length || fieldCount + width > fields.Length)
            Grow(width);
        ref var row = ref rows[Count];
        (row.FirstField, row.FieldCount, row.Times) = (fieldCount, width, 1);
        return ref row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep() => fieldCount += rows[Count++].FieldCount;

    public void Clear()
    {
        (Count, fieldCount, Skipped) = (0, 0, 0);
        Foreign.Clear();
    }

    private void Grow(int width)
    {
        if (Count == rows.Length)
            Array.Resize(ref rows, 2 * Count);
        if (fieldCount + width > fields.Length)
            Array.Resize(ref fields, 2 * (fieldCount + width));
    }
}
