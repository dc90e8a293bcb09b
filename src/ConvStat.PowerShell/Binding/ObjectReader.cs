using System.Collections;
using System.Data;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using ConvStat.Data.Formats.Histograms;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;
using ConvStat.Data.Values;

namespace ConvStat.PowerShell.Binding;

/// <summary>Feeds piped objects to a builder: plain values, rows of any kind, tallies, samples, and collections of them.</summary>
internal sealed class ObjectReader(DatasetBuilder builder, JobControl control)
{
    /// <summary>The quick way to read rows takes a moment to set up, which a short input would not repay.</summary>
    private const int RowsBeforeShortcut = 100;

    private readonly PropertyRow row = new();
    private readonly LabelCache<Layout> layouts = new(joined => new(joined.Split('\0'), builder.Options));
    private readonly bool looksInside = builder.Options.Mentioned.Any(name => name.Contains('.'));
    private string[] layoutNames = [];
    private Layout? layout;
    private IList<string> layoutTypes = [];
    private bool layoutIsNotes;
    private bool isFlat;
    private NestedObjects? nested;
    private long number;
    private readonly List<string> histograms = [];
    private int tallies;
    private object? held;
    private bool hasHeld;

    /// <summary>How many of the objects were collections of plain values.</summary>
    public int ValueLists { get; private set; }

    /// <summary>Whether an object is what Group-Object writes, also after Select-Object or remoting.</summary>
    public static bool IsGroup(object? value) =>
        value is not null
        && !ObjectValues.IsScalar(value)
        && PSObject.AsPSObject(value).TypeNames.Any(type => type.Contains("Microsoft.PowerShell.Commands.GroupInfo"));

    /// <summary>Whether a dictionary has a number for each key, and one value under each.</summary>
    /// <param name="textKeys">Keys like '0' count too. In a row they could be the names of columns.</param>
    public static bool IsTally(IDictionary dictionary, bool textKeys) =>
        dictionary.Count > 0
        && dictionary
            .Keys.Cast<object>()
            .All(key =>
                (textKeys || PSValues.Unwrap(key) is not string)
                && PSValues.TryReadNumber(key, out _)
                && ObjectValues.IsScalar(PSValues.Unwrap(dictionary[key]))
            );

    [MethodImpl(Jit.Hot)]
    public void Add(object? input)
    {
        object? value = PSValues.Unwrap(input);
        if (number == 0 && (TakesHistograms(value) || HoldsBack(input, value)))
            return;
        if (value is PSObject custom)
            AddObject(custom);
        else if (value is TimeSpan or DateTime or DateTimeOffset && NamesPropertyOf(value))
            AddObject(PSObject.AsPSObject(input));
        else if (ObjectValues.IsScalar(value))
            builder.AddValue(value, ++number);
        else
            AddOther(input!, value!);
    }

    /// <summary>Ends the input. A lone object with numbers for names is a tally, as JSON must write one.</summary>
    public void Finish()
    {
        foreach (var (name, count) in held is null ? [] : PSValues.EntriesOrProperties(held))
            builder.AddValue(name, count, ++number);
        held = null;
        if (histograms.Count > 0)
            builder.Add(
                HistogramFormat.Read(
                    histograms.Select(text =>
                        (text[..Math.Min(text.Length, 1 << 16)], (TextReader)new StringReader(text))
                    ),
                    builder.Options,
                    control
                )
            );
    }

    public void AddTally(IDictionary dictionary)
    {
        foreach (object key in dictionary.Keys)
            builder.AddValue(PSValues.Unwrap(key), PSValues.Unwrap(dictionary[key]), ++number);
    }

    private bool TakesHistograms(object? value)
    {
        string? text =
            builder.Options.LooksInside("data") || builder.Options.LooksInside("resourceMetrics")
                ? null
                : PipedHistograms.TextOf(value);
        histograms.AddRange(text is null ? [] : [text]);
        return text is not null;
    }

    /// <summary>Keeps a first object that may be a tally, until a second shows that it is a row.</summary>
    private bool HoldsBack(object? input, object? value)
    {
        if (held is { } first)
        {
            held = null;
            Add(first);
        }
        else if (
            !hasHeld
            && value is PSObject or IDictionary
            && !builder.Options.Mentioned.Any()
            && PSValues.EntriesOrProperties(input!).ToList() is [_, _, ..] entries
            && entries.TrueForAll(entry =>
                PSValues.TryReadNumber(entry.Name, out _)
                && PSValues.TryReadNumber(entry.Value, out decimal count)
                && ObjectValues.IsCount(count)
            )
            && !(value is IDictionary numbered && IsTally(numbered, textKeys: false))
        )
        {
            (held, hasHeld) = (input, true);
        }

        return held is not null;
    }

    private bool NamesPropertyOf(object value) =>
        builder.Options.Mentioned.Any(name =>
            value.GetType().GetProperties().Any(property => builder.Options.Means(name, property.Name))
        );

    private void AddOther(object input, object value)
    {
        if (value is DiscreteSample or JointSample)
        {
            builder.AddSample(value, name => PSValues.Plain(PSValues.Field(input, name)));
        }
        else if (value is IDictionary dictionary)
        {
            AddDictionary(dictionary);
        }
        else if ((value as DataRow ?? (value as DataRowView)?.Row) is { } record)
        {
            if (record.RowState != DataRowState.Deleted)
                AddEntries(
                    record
                        .Table.Columns.Cast<DataColumn>()
                        .Select(column => (column.ColumnName, (object?)record[column]))
                );
        }
        else if (XmlRows.NodeOf(value) is { } node)
        {
            AddEntries(XmlRows.Entries(node));
        }
        else if (PSValues.Items(value) is { } items)
        {
            bool plain = false;
            foreach (object? item in value as IEnumerable ?? items)
            {
                if ((number & 0x3FFF) == 0)
                    control.Check();
                plain = plain || (item is not null && ObjectValues.IsScalar(PSValues.Unwrap(item)));
                Add(item);
            }
            ValueLists += plain ? 1 : 0;
        }
        else
        {
            AddObject(PSObject.AsPSObject(input));
        }
    }

    /// <summary>Numbers as keys make a tally, unless the user names them as columns.</summary>
    private void AddDictionary(IDictionary dictionary)
    {
        var entries = PSValues.Entries(dictionary);
        if (
            builder.Options.Required.Any()
            || !IsTally(dictionary, textKeys: false)
            || entries.Any(entry => Names.IndexOf(builder.Options.Wanted ?? [], entry.Name) >= 0)
        )
        {
            AddEntries(entries);
            return;
        }
        AddTally(dictionary);
        if (++tallies == 2)
            builder.Warn(
                "Several dictionaries with numbers for keys were read as counts of one variable, and added up. If each is a row, "
                    + $"name its keys as columns: ConvertTo-DiscreteSample -Property {TextFormat.List(entries.Select(entry => entry.Name))}."
            );
    }

    private void AddEntries(IEnumerable<(string Name, object? Value)> entries)
    {
        row.Clear();
        foreach (var (name, value) in entries)
            row.Add(name, value);
        Bind();
        AddRow();
    }

    [MethodImpl(Jit.Hot)]
    private void AddObject(PSObject item)
    {
        if (!(layoutIsNotes && TryReadNotes(item)))
        {
            row.Clear();
            foreach (var property in item.Properties)
                row.Add(property.Name, property);
            if (TryAddGroup(item))
                return;
            Bind();
            layoutTypes = number >= RowsBeforeShortcut ? NoteProperties.TypesOf(item) : [];
            layoutIsNotes = isFlat && number >= RowsBeforeShortcut && TryReadNotes(item);
        }
        AddRow();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRow()
    {
        if (isFlat)
            builder.Add(layout!, row, ++number);
        else
            (nested ??= new(builder)).Add(row, ++number);
    }

    /// <summary>Group-Object's output is a tally, unless the user names its properties as columns.</summary>
    private bool TryAddGroup(PSObject item)
    {
        if (
            Names.IndexOf(row.Names, "Count") < 0
            || builder.Options.Mentioned.Any(name => Names.IndexOf(row.Names, name) >= 0)
            || !IsGroup(item)
        )
            return layoutIsNotes = false;
        object?[] keys = [.. PSValues.ItemsOrSelf(PSValues.Field(item, "Values") ?? PSValues.Field(item, "Name"))];
        if (keys.Length > 1)
            throw new ConvStatException(
                ErrorId.MixedInput,
                "Group-Object grouped by several properties, so its groups are not the values of one variable. Pipe in the rows themselves."
            );
        builder.AddValue(PSValues.Plain(keys.FirstOrDefault()), PSValues.Field(item, "Count"), ++number);
        return true;
    }

    /// <summary>Reads a custom object that has exactly the properties of the last row.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryReadNotes(PSObject item)
    {
        if (
            item.BaseObject is not PSCustomObject
            || NoteProperties.Of(item) is not { } notes
            || notes.Count < layoutNames.Length
            || (NoteProperties.TypesOf(item) is var types && types != layoutTypes && !types.SequenceEqual(layoutTypes))
        )
            return false;

        // PowerShell appends member sets of its own, such as psobject, once they have been asked for.
        for (int extra = layoutNames.Length; extra < notes.Count; extra++)
        {
            if (notes[extra] is PSPropertyInfo { Name: not "pstypenames" })
                return false;
        }
        for (int column = 0; column < layoutNames.Length; column++)
        {
            if (notes[column] is not PSNoteProperty note || note.Name != layoutNames[column])
                return false;
            row.Set(column, note.Value);
        }
        return true;
    }

    /// <summary>Finds the layout of the row's names.</summary>
    [MethodImpl(Jit.Hot)]
    private void Bind()
    {
        layoutIsNotes = false;

        if (layout is null || !row.Names.SequenceEqual(layoutNames))
        {
            layoutNames = [.. row.Names];
            layout = layouts.Get(string.Join("\0", layoutNames.Select(name => name.Replace("\0", ""))).AsSpan());
            isFlat = !looksInside || layout.HoldsSamples || !builder.Options.LooksInsideAny(layout.Headings);
        }
    }
}
