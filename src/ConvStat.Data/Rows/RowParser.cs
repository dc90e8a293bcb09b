using System.Runtime.CompilerServices;
using ConvStat.Data.Values;

namespace ConvStat.Data.Rows;

/// <summary>Reads the labels, the time and the values of rows into a batch. Each thread has its own.</summary>
/// <param name="place">Says where a row stands, such as "line 7".</param>
internal sealed class RowParser(RowOptions options, Func<long, string> place)
{
    private const char Joiner = '\u001F';

    private readonly FieldReader values = new(options.Missing, options.Zero)
    {
        JoinsLists = options.Mentioned.Any(name => name.EndsWith("rawData", StringComparison.OrdinalIgnoreCase)),
    };
    private readonly FieldReader counts = new(NamedValues.None);
    private readonly RecentTime times = new(options.Culture);
    private readonly LabelCache<Label> groups = new(key => new(key.Split(Joiner)));
    private readonly LabelCache<Label> names = new(name => new([GroupLabels.Clean(name)]));
    private readonly LabelCache<long> clusters = new(label => options.Clusters.KeyOf(GroupLabels.Clean(label)));
    private readonly RowCondition.Test[] conditions =
    [
        .. options.Where.Select(condition => condition.For(options.UnitOf(condition.Column))),
    ];
    private readonly RowCondition.Test[] flags =
    [
        .. options
            .Conditions.Except(options.Where)
            .Select(condition => condition.For(options.UnitOf(condition.Column))),
    ];
    private readonly Label ungrouped = new([]);
    private char[] groupKey = [];

    public RowOptions Options => options;

    public RowBatch Batch { get; } = new();

    /// <summary>Set on the parser that reads a source's first rows.</summary>
    public ColumnSurvey? Survey { get; set; }

    public string Place(long number) => place(number);

    [MethodImpl(Jit.Hot)]
    public void Add(Layout layout, Row row, long number, RowMarks marks = RowMarks.None)
    {
        if (Survey?.TryAdd(layout, row) == false)
            Survey = null;
        int first = layout.Options.CountProperty is null ? 0 : 1;
        int[] columns = layout.Values;
        ref var parsed = ref Batch.Start(layout.HoldsSamples ? 0 : first + columns.Length);
        if (parsed.Layout != layout)
            parsed.Layout = layout;
        parsed.Number = number;
        parsed.Marks = marks;
        parsed.Detail = null;
        if (layout.HoldsSamples)
        {
            parsed.Detail = row.Copy();
            Batch.Keep();
            return;
        }

        if (conditions.Length > 0 && !MeetsConditions(layout, row, number))
        {
            parsed.Marks = RowMarks.LeftOut;
            Batch.Keep();
            return;
        }

        var fields = Batch.FieldsOf(parsed);
        bool named = layout.Options.Wanted is not null || layout.Options.ValueProperty is not null,
            hasText = false;
        if (first > 0)
            ReadCount(layout, row, ref fields[0]);
        for (int i = 0; i < columns.Length; i++)
        {
            values.Read(row, columns[i], named, ref fields[first + i]);
            hasText |= fields[first + i].Kind == ValueKind.Text;
        }
        if (hasText && RepeatsHeader(layout, row))
        {
            Batch.Skipped++;
            return;
        }

        foreach (var (field, condition) in layout.Flags)
            fields[first + field]
                .Set(ValueKind.Number, Holds(FlagOf(condition), layout, row, columns[field], number) ? 1 : 0, 0);
        parsed.Group =
            layout.Groups.Length == 0
                ? ungrouped
                : groups.Get(
                    layout.Groups.Length == 1
                        ? LabelIn(layout, row, layout.Groups[0], number)
                        : GroupKey(layout, row, number)
                );
        if (layout.Options.NameProperty is not null)
            parsed.Name = names.Get(LabelIn(layout, row, layout.Name, number));
        if (layout.Options.TimeProperty is not null)
            layout.Time.Read(row, times, ref parsed);
        else if (layout.Options.ClusterBy is not null)
            parsed.Key = new(TimeKind.Certain, ClusterOf(layout, row, number));
        Batch.Keep();
    }

    /// <summary>Files that were joined end to end have their header more than once.</summary>
    private static bool RepeatsHeader(Layout layout, Row row)
    {
        foreach (int column in layout.Used)
        {
            if (
                !row.TryGetText(column, out var text)
                || !NumberText
                    .Trim(text.TrimStart('\uFEFF'))
                    .Trim('"')
                    .Equals(layout.Headings[column].AsSpan(), StringComparison.OrdinalIgnoreCase)
            )
                return false;
        }
        return layout.Headings.Length > 1 || layout.Options.FileName is not null;
    }

    [MethodImpl(Jit.Hot)]
    private bool MeetsConditions(Layout layout, Row row, long number)
    {
        for (int i = 0; i < conditions.Length; i++)
        {
            if (!Holds(conditions[i], layout, row, layout.Conditions[i], number))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Holds(RowCondition.Test test, Layout layout, Row row, int column, long number) =>
        test.Keeps(
            column == -1 ? []
            : column >= 0 && row.TryGetDigits(column, out var digits) ? digits
            : column == layout.DateBesideClock.Clock
            && layout.DateBesideClock.Date >= 0
            && test.Condition.WantsDate
            && row.Label(column).Length < 16
                ? $"{row.Label(layout.DateBesideClock.Date).ToString()} {row.Label(column).ToString()}".AsSpan()
            : LabelIn(layout, row, column, number)
        );

    private RowCondition.Test FlagOf(RowCondition condition)
    {
        int at = 0;
        while (flags[at].Condition != condition)
            at++;
        return flags[at];
    }

    [MethodImpl(Jit.Hot)]
    private void ReadCount(Layout layout, Row row, ref Field field) =>
        counts.Read(row, layout.Count, named: false, ref field);

    [MethodImpl(Jit.Hot)]
    private long ClusterOf(Layout layout, Row row, long number) =>
        clusters.Get(LabelIn(layout, row, layout.Cluster, number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> LabelIn(Layout layout, Row row, int column, long number) =>
        column != Layout.FileNameColumn && row.TryGetText(column, out var text)
            ? text
            : OtherLabelIn(layout, row, column, number);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ReadOnlySpan<char> OtherLabelIn(Layout layout, Row row, int column, long number) =>
        (
            column == Layout.FileNameColumn
                ? options.FileName
                : LabelOf(row.GetValue(column), layout.Headings[column], number)
        ).AsSpan();

    /// <summary>Every object would get the same label, and so all groups would become one.</summary>
    private string LabelOf(object? value, string heading, long number) =>
        (value as NestedValue ?? ObjectValues.Items(value)?.OfType<NestedValue>().FirstOrDefault()) is { } nested
            ? throw new ConvStatException(
                ErrorId.InvalidValue,
                $"'{heading}' is an object in {place(number)}, not a label. Name one of its properties: {TextFormat.List(nested.Names().Select(name => $"{heading}.{name}"))}."
            )
            : ObjectValues.Label(value);

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<char> GroupKey(Layout layout, Row row, long number)
    {
        int length = 0;
        foreach (int column in layout.Groups)
        {
            var label = LabelIn(layout, row, column, number);
            if (groupKey.Length <= length + label.Length)
                Array.Resize(ref groupKey, 2 * (length + label.Length) + 16);
            label.CopyTo(groupKey.AsSpan(length));
            length += label.Length;
            groupKey[length++] = Joiner;
        }
        return groupKey.AsSpan(0, length - 1);
    }
}
