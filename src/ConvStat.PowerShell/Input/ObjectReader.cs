using System.Collections;
using System.Data;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input;

/// <summary>Feeds piped objects to an intake: plain values, rows of any kind, samples, and collections of them.</summary>
internal sealed class ObjectReader(Intake intake, Work work)
{
    private readonly List<string> names = [];
    private readonly List<object?> cells = [];
    private readonly List<PSPropertyInfo> properties = [];
    private string[] layoutNames = [];
    private Layout? layout;
    private ValueRow row = new([]);
    private bool layoutSuffices;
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
            intake.AddValue(value, ++number);
        else
            AddOther(input!, value!);
    }

    /// <summary>Adds a row from its names and unwrapped cells.</summary>
    public void AddRecord(IReadOnlyList<string> recordNames, IReadOnlyList<object?> recordCells, long rowNumber)
    {
        var current = LayoutFor(recordNames);
        for (int i = 0; i < recordCells.Count; i++)
            row.Values[i] = recordCells[i];
        intake.Add(current, row, rowNumber);
    }

    private void AddOther(object input, object value)
    {
        if (value is DiscreteSample or JointSample)
        {
            intake.AddSample(value, name => Cells.Field(input, name));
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
                    work.Check();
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
        if (!layoutSuffices || !TryReadByName(item.Properties))
        {
            names.Clear();
            properties.Clear();
            foreach (var property in item.Properties)
            {
                names.Add(property.Name);
                properties.Add(property);
            }
            // Only the properties that count are read, since others may be slow or may throw.
            var current = LayoutFor(names);
            if (current.HoldsSamples)
                for (int i = 0; i < properties.Count; i++)
                    row.Values[i] = Cells.Unwrap(properties[i].Value);
            else
                foreach (int cell in current.Used)
                    row.Values[cell] = Cells.Unwrap(properties[cell].Value);
        }
        intake.Add(layout!, row, ++number);
    }

    /// <summary>Listing an object's properties costs far more than asking for the few that the last row had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadByName(PSMemberInfoCollection<PSPropertyInfo> all)
    {
        foreach (int cell in layout!.Used)
        {
            if (all[layoutNames[cell]] is not { } property)
                return false;
            row.Values[cell] = Cells.Unwrap(property.Value);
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
        layout = intake.Bind(layoutNames);
        row = new(new object?[layoutNames.Length]);
        var options = intake.Options;
        layoutSuffices =
            !layout.HoldsSamples
            && options.Required.All(name => Names.IndexOf(layout.Headings, name) >= 0)
            && (
                options.ValueProperty is not null
                || options.RequiresWanted
                || options.IsSatisfiedBy?.Invoke(layout.Headings) == true
            );
        return layout;
    }
}
