using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input;

/// <summary>The one path on which rows are counted, whether they were piped or read from a file.</summary>
internal sealed class RowTally
{
    private readonly RowOptions options;
    private readonly HashSet<string>? wanted;
    private readonly Dictionary<string, Column?> columnsByName = new(Names.Comparer);
    private readonly Dictionary<string, GroupTally> groupsByLabel = new(Names.Comparer);
    private readonly LabelCache<GroupTally> groupCache;
    private readonly LabelCache<Column?> nameCache;
    private readonly CountReader counts;
    private readonly Func<long, string> place;
    private char[] groupKey = [];
    private Reading[] tuple = [];

    /// <param name="place">Says where a row stands, such as "line 7".</param>
    public RowTally(RowOptions options, Func<long, string> place)
    {
        this.options = options;
        this.place = place;
        wanted = options.Wanted is null ? null : new(options.Wanted, Names.Comparer);
        groupCache = new(key => GroupOf(GroupLabels.Join(key.Split('\u001F'))));
        nameCache = new(name => ColumnOf(GroupLabels.Clean(name)));
        counts = new(options, place);
        if (options.GroupBy.Count == 0)
            Groups.Add(new(null));
    }

    public List<Column> Columns { get; } = [];

    public List<GroupTally> Groups { get; } = [];

    /// <summary>Every variable that the rows offered, wanted or not.</summary>
    public List<string> Offered { get; } = [];

    public long Rows { get; private set; }

    /// <summary>Whether some cell held an array of observations.</summary>
    public bool HasArrays { get; private set; }

    public Layout Bind(IReadOnlyList<string> headings) => new(headings, options, ColumnOf);

    [MethodImpl(Vectors.Hot)]
    public void Add(Layout layout, Row row, long number)
    {
        if (options.Joint && row is ValueRow values && ArrayRows.Split(layout, values) is { } parts)
        {
            HasArrays = true;
            foreach (var part in parts)
                Add(layout, part, number);
            return;
        }
        long count = 1;
        if (options.CountProperty is not null && !counts.TryRead(layout, row, number, out count))
            return;
        Rows++;
        var group =
            layout.Groups.Length == 0
                ? Groups[0]
                : groupCache.Get(layout.Groups.Length == 1 ? row.Label(layout.Groups[0]) : GroupKey(layout, row));
        if (options.NameProperty is not null)
        {
            AddLong(layout, row, number, group, count);
            return;
        }
        group.Weight = checked(group.Weight + count);
        if (options.Joint)
            Vectors.Take(ref tuple, Columns.Count).Clear();
        foreach (var (cell, column) in layout.Variables)
            AddCell(row, cell, new(group, column, count, number));
        if (options.Joint)
            group.AddTuple(tuple, count);
        else if (layout.Variables.Length > 1)
            group.Moments.EndRow(count);
    }

    /// <summary>Refuses counts like 1,000 that were read as thousands where the decimal mark turned out to be a comma.</summary>
    public void CheckCounts() => counts.Check(Columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLong(Layout layout, Row row, long number, GroupTally group, long count)
    {
        if (nameCache.Get(row.Label(layout.Name)) is { } column)
            AddCell(row, layout.Value, new(group, column, count, number));
        else if (row.IsBlank(layout.Name) && row.Read(layout.Value).IsNumber && layout.Name >= 0)
            throw new ConvStatException(
                ErrorId.InvalidValue,
                $"'{options.NameProperty}' is blank in {place(number)}, so its value belongs to no variable. Fill the name in, or remove the row."
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCell(Row row, int cell, in Target target)
    {
        var tally = target.Group[target.Column];
        tally.Present += target.Count;
        object? value = null;
        if (
            row.TryGetText(cell, out var text)
                ? NumberText.IsSmallWhole(text, out int whole)
                : IsInt(value = row.GetValue(cell), out whole)
        )
        {
            if (options.RoundTo is null && !options.Joint)
            {
                target.Column.Numbers++;
                target.Group.Moments.Set(target.Column.Index, whole);
                tally.Add(whole, target.Count);
                if (tally.HasTooManyValues && options.GroupBy.Count == 0)
                    throw Limits.TooManyValues(target.Column.Name);
                return;
            }
        }
        AddOther(row, cell, text, value, target);
    }

    [MethodImpl(Vectors.Hot)]
    private void AddOther(Row row, int cell, ReadOnlySpan<char> text, object? value, in Target target)
    {
        if (value is not null && Cells.Items(value) is { } items)
        {
            HasArrays = true;
            int item = 0;
            foreach (object? each in items)
                Count(Cells.Read(each), each, ++item, target);
            return;
        }
        var reading = value is null ? NumberText.Read(text) : Cells.Read(value);
        bool isNews = reading.Kind == CellKind.Text && target.Group[target.Column].FirstText is null;
        reading = Count(reading, isNews ? row.GetValue(cell) : null, 0, target);
        if (!reading.IsNumber)
            return;
        if (options.Joint)
            tuple[target.Column.Index] = target.Group[target.Column].HasTooManyValues ? default : reading;
        else
            target.Group.Moments.Set(target.Column.Index, (double)reading.Value);
    }

    /// <param name="source">What the cell held, for the message if it is no number.</param>
    /// <returns>The reading as it was counted.</returns>
    [MethodImpl(Vectors.Hot)]
    private Reading Count(Reading reading, object? source, int item, in Target target)
    {
        var (column, tally) = (target.Column, target.Group[target.Column]);
        if (reading.Kind == CellKind.Missing)
        {
            tally.Missing = checked(tally.Missing + target.Count);
        }
        else if (reading.Kind == CellKind.Text)
        {
            column.Texts++;
            tally.FirstText ??= new(target.Row, Cells.Label(source), item);
            column.FirstText ??= tally.FirstText;
        }
        else
        {
            column.Note(reading, target.Row);
            if (!reading.IsDoubtful)
                reading = new(CellKind.Number, VariableTally.Round(reading.Value, options.RoundTo));
            tally.Add(reading, target.Count);
            if (tally.HasTooManyValues && options.GroupBy.Count == 0)
                throw Limits.TooManyValues(column.Name);
        }
        return reading;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInt(object? value, out int whole)
    {
        (bool isInt, whole) = value switch
        {
            int number => (true, number),
            long number => (number == (int)number, (int)number),
            double number => (number == (int)number, (int)number),
            _ => (false, 0),
        };
        return isInt;
    }

    [MethodImpl(Vectors.Hot)]
    private ReadOnlySpan<char> GroupKey(Layout layout, Row row)
    {
        int length = 0;
        foreach (int cell in layout.Groups)
        {
            var label = row.Label(cell);
            if (groupKey.Length <= length + label.Length)
                Array.Resize(ref groupKey, 2 * (length + label.Length) + 16);
            label.CopyTo(groupKey.AsSpan(length));
            length += label.Length;
            groupKey[length++] = '\u001F';
        }
        return groupKey.AsSpan(0, length - 1);
    }

    private GroupTally GroupOf(string label)
    {
        if (!groupsByLabel.TryGetValue(label, out var group))
            Groups.Add(groupsByLabel[label] = group = new(label));
        return group;
    }

    private Column? ColumnOf(string name)
    {
        if (name.Length == 0)
            return null;
        if (columnsByName.TryGetValue(name, out var column))
            return column;
        Offered.Add(name);
        if (wanted?.Contains(name) != false)
            Columns.Add(column = new(name, Columns.Count));
        return columnsByName[name] = column;
    }

    /// <summary>Where a cell is counted, how many times, and which row it came from.</summary>
    private readonly record struct Target(GroupTally Group, Column Column, long Count, long Row);
}
