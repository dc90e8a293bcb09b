using System.Collections;
using System.Data;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input;

/// <summary>Feeds piped objects to an intake: plain values, rows of any kind, samples, and collections of them.</summary>
internal sealed class ObjectReader(DatasetBuilder builder, JobControl control)
{
    /// <summary>The quick way to read rows takes a moment to set up, which a short input would not repay.</summary>
    private const int RowsBeforeShortcut = 100;

    private readonly List<string> names = [];
    private readonly List<object?> cells = [];
    private readonly List<PSPropertyInfo> properties = [];
    private string[] layoutNames = [];
    private Layout? layout;
    private ValueRow row = new([]);
    private bool layoutIsNotes;
    private long number;

    /// <summary>How many of the objects were collections of plain values.</summary>
    public int ValueLists { get; private set; }

    [MethodImpl(Vectors.Hot)]
    public void Add(object? input)
    {
        object? value = Cells.Unwrap(input);
        if (value is PSObject custom)
            AddObject(custom);
        else if (Cells.IsScalar(value))
            builder.AddValue(value, ++number);
        else
            AddOther(input!, value!);
    }

    /// <summary>Adds a row from its names and unwrapped cells.</summary>
    public void AddRecord(IReadOnlyList<string> recordNames, IReadOnlyList<object?> recordCells, long rowNumber)
    {
        var current = LayoutFor(recordNames);
        for (int i = 0; i < recordCells.Count; i++)
            row.Values[i] = recordCells[i];
        builder.Add(current, row, rowNumber);
    }

    private void AddOther(object input, object value)
    {
        if (value is DiscreteSample or JointSample)
        {
            builder.AddSample(value, name => Cells.Field(input, name));
        }
        else if (value is IDictionary dictionary)
        {
            AddEntries(Cells.Entries(dictionary));
        }
        else if ((value as DataRow ?? (value as DataRowView)?.Row) is { } record)
        {
            if (record.RowState != DataRowState.Deleted)
                AddEntries(
                    record
                        .Table.Columns.Cast<DataColumn>()
                        .Select(column => (column.ColumnName, Cells.Unwrap(record[column])))
                );
        }
        else if (Cells.Items(value) is { } items)
        {
            bool plain = false;
            foreach (object? item in value as IEnumerable ?? items)
            {
                if ((number & 0x3FFF) == 0)
                    control.Check();
                plain = plain || (item is not null && Cells.IsScalar(Cells.Unwrap(item)));
                Add(item);
            }
            ValueLists += plain ? 1 : 0;
        }
        else
        {
            AddObject(PSObject.AsPSObject(input));
        }
    }

    private void AddEntries(IEnumerable<(string Name, object? Value)> entries)
    {
        names.Clear();
        cells.Clear();
        foreach (var (name, value) in entries)
        {
            names.Add(name);
            cells.Add(value);
        }
        AddRecord(names, cells, ++number);
    }

    [MethodImpl(Vectors.Hot)]
    private void AddObject(PSObject item)
    {
        if (!(layoutIsNotes && TryReadNotes(item)))
        {
            names.Clear();
            properties.Clear();
            foreach (var property in item.Properties)
            {
                names.Add(property.Name);
                properties.Add(property);
            }
            // Only the properties that count are read, since others may be slow or may throw.
            foreach (int cell in LayoutFor(names).Used)
                row.Values[cell] = Cells.Unwrap(properties[cell].Value);
            layoutIsNotes = number >= RowsBeforeShortcut && TryReadNotes(item);
        }
        builder.Add(layout!, row, ++number);
    }

    /// <summary>Reads a custom object that has exactly the properties of the last row.</summary>
    [MethodImpl(Vectors.Hot)]
    private bool TryReadNotes(PSObject item)
    {
        if (
            item.BaseObject is not PSCustomObject
            || NoteProperties.Of(item) is not { } notes
            || notes.Count < layoutNames.Length
        )
            return false;
        // PowerShell appends member sets of its own, such as psobject, once they have been asked for.
        for (int extra = layoutNames.Length; extra < notes.Count; extra++)
        {
            if (notes[extra] is PSPropertyInfo { Name: not "pstypenames" })
                return false;
        }
        for (int cell = 0; cell < layoutNames.Length; cell++)
        {
            if (notes[cell] is not PSNoteProperty note || note.Name != layoutNames[cell])
                return false;
            row.Values[cell] = Cells.Unwrap(note.Value);
        }
        return true;
    }

    [MethodImpl(Vectors.Hot)]
    private Layout LayoutFor(IReadOnlyList<string> current)
    {
        bool same = layout is not null && current.Count == layoutNames.Length;
        for (int i = 0; same && i < layoutNames.Length; i++)
            same = current[i] == layoutNames[i];
        if (same)
            return layout!;

        layoutNames = [.. current];
        layout = builder.Bind(layoutNames);
        row = new(new object?[layoutNames.Length]);
        layoutIsNotes = false;
        return layout;
    }
}
