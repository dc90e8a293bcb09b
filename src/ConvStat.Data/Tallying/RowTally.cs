using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>The one path on which rows are counted, whether they were piped or read from a file.</summary>
internal sealed class RowTally
{
    private readonly RowOptions options;
    private readonly Func<long, string> place;
    private readonly bool dayFirst;
    private readonly BlockKind? kind;
    private readonly NumberCoder numbers;
    private readonly VariableCatalog catalog;
    private readonly GroupCatalog groups;
    private long[] tuple = [];

    /// <param name="place">Says where a row stands, such as "line 7".</param>
    /// <param name="earlier">The files that were read before, which these rows follow.</param>
    /// <param name="dayFirst">How to read a date like 03/04/2026.</param>
    public RowTally(RowOptions options, Func<long, string> place, Dataset? earlier = null, bool dayFirst = false)
    {
        (this.options, this.place, this.dayFirst, kind) = (options, place, dayFirst, options.BlockKind);
        (numbers, catalog, groups) = (
            new(options),
            new(options, place),
            new(kind, options.Period, options.Window, earlier)
        );
        (Counts, Computed, Zones) = (new(options, place), new(options, place), new(options, place));
        NextPlace = earlier?.NextPlace ?? 0;
    }

    public List<VariableInfo> Variables => catalog.Variables;

    public List<GroupTally> Groups =>
        options.Window is null ? groups.Groups : groups.Groups.FindAll(group => group.HasRowInWindow);

    /// <summary>Every variable that the rows offered, wanted or not.</summary>
    public List<string> Offered => catalog.Offered;

    public CountReader Counts { get; }

    public ComputedValues Computed { get; }

    public LocalTimes Zones { get; }

    public long Rows { get; private set; }

    /// <summary>The key that -InOrder gives the next row.</summary>
    public long NextPlace { get; private set; }

    /// <summary>Whether some field held an array of observations.</summary>
    public bool HasArrays { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Add(in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        long count = 1;
        bool isCounted = row.Layout.Options.CountProperty is not null;
        if (isCounted && !Counts.TryRead(row, fields, out count))
            return;
        count = checked(count * row.Times);
        fields = isCounted ? fields[1..] : fields;
        fields = row.Layout.Sums.Length == 0 ? fields : Computed.Apply(row, fields);
        Rows++;
        var variable = options.NameProperty is null ? null : catalog.Of(row, fields[0]);
        var time = row.Key.Kind == TimeKind.EitherOrder && dayFirst ? row.Key.Swapped() : row.Key;
        if (time.Zone != ZoneMark.Known && (time.Zone != ZoneMark.None || options.TimeZone is not null))
            time = Zones.Placed(time, row);
        if (
            kind == BlockKind.Time
            && !time.IsTime
            && !UndatedRows.KeepsGroup(
                row,
                fields,
                isWanted: options.NameProperty is null || variable is not null,
                isFirst: Rows == 1,
                place
            )
        )
            return;

        var group = groups.Of(row.Group, time);
        if (options.Window is { } window)
        {
            if (!time.IsTime || time.Utc < window.Since || time.Utc >= window.Until || group.Seen.Contains(time.Utc))
                return;
            group.HasRowInWindow = true;
        }

        var target = new Target(
            group,
            kind == BlockKind.Order ? NextPlace
                : kind is null ? 0
                : time.Utc,
            count,
            row.Number,
            kind is null && !isCounted
        );
        if (options.NameProperty is null)
            NextPlace += options.Joint ? AddTuples(row.Layout, fields, target) : AddWide(row.Layout, fields, target);
        else
            NextPlace += variable is null ? 1 : AddField(variable, fields[0], target, out _);
    }

    [MethodImpl(Jit.Hot)]
    private int AddWide(Layout layout, ReadOnlySpan<Field> fields, in Target target)
    {
        var (variables, group) = (catalog.Of(layout), target.Group);
        group.Weight = checked(group.Weight + target.Count);
        bool correlates = fields.Length > 1 && group.ChecksNextRow();
        int longest = 1;
        for (int i = 0; i < fields.Length; i++)
        {
            longest = Math.Max(longest, AddField(variables[i], fields[i], target, out _));
            if (correlates && fields[i].IsNumber)
                group.Correlations.Set(variables[i].Index, fields[i].Approximate);
        }
        if (correlates)
            group.Correlations.EndRow(target.Count);
        return longest;
    }

    /// <summary>A row whose fields are arrays of one length is a tuple for each place in them.</summary>
    private int AddTuples(Layout layout, ReadOnlySpan<Field> fields, in Target target)
    {
        var variables = catalog.Of(layout);
        int length = TupleCount(variables, fields);
        if (tuple.Length < Variables.Count)
            tuple = new long[Variables.Count];
        for (int item = 0; item < length; item++)
        {
            tuple.AsSpan().Fill(GroupTally.NoValue);
            bool complete = true;
            for (int i = 0; i < fields.Length; i++)
            {
                AddField(
                    variables[i],
                    fields[i].Detail is Field[] items ? items[item] : fields[i],
                    target with
                    {
                        Key = 0,
                    },
                    out tuple[variables[i].Index]
                );
                complete &= tuple[variables[i].Index] != GroupTally.NoValue;
            }
            target.Group.Weight = checked(target.Group.Weight + target.Count);

            // Unless the columns were named, it is not yet known which of them a tuple needs.
            if (target.Count > 0 && (complete || !options.RequiresWanted))
                target.Group.AddTuple(kind == BlockKind.Order ? target.Key + item : target.Key, tuple, target.Count);
        }
        return length;
    }

    private int TupleCount(VariableInfo[] variables, ReadOnlySpan<Field> fields)
    {
        bool hasList = false;
        foreach (ref readonly var field in fields)
            hasList |= field.Kind == ValueKind.List;
        if (!hasList)
            return 1;
        HasArrays = true;
        var lengths = fields
            .ToArray()
            .Select(
                (field, i) =>
                    (
                        variables[i].Name,
                        Length: field.Detail is Field[] items ? items.Length
                        : field.IsNumber ? 1
                        : -1
                    )
            )
            .Where(each => each.Length >= 0)
            .ToList();
        return lengths.TrueForAll(each => each.Length == lengths[0].Length)
            ? lengths[0].Length
            : throw new ConvStatException(
                ErrorId.UnequalLengths,
                $"The variables have different lengths ({TextFormat.List(lengths.Select(each => $"{each.Name}: {TextFormat.Of(each.Length)}"))}), "
                    + "so they do not form tuples. Give one value of each for every observation, with $null where one is missing."
            );
    }

    /// <param name="code">The number as it was counted, or <see cref="GroupTally.NoValue"/>.</param>
    /// <returns>How many places in the input the field takes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddField(VariableInfo variable, in Field field, in Target target, out long code)
    {
        var tally = target.Group.Find(variable) ?? target.Group.Create(variable, target.WatchesBursts);
        tally.Present += target.Count;
        code = field.IsNumber ? AddNumber(tally, field, target) : GroupTally.NoValue;
        return field.IsNumber ? 1 : AddOther(tally, field, target, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long AddNumber(VariableTally tally, in Field field, in Target target)
    {
        long code = numbers.Code(tally.Variable, field, target.Row);
        if (target.Count > 0)
            tally.Add(target.Key, code, target.Count);
        if (options.Buckets is not null)
            (tally.Ranges ??= new(tally.Variable.Name, options.Buckets)).Edges.Add(code);
        tally.Bursts?.Add(field.Approximate);
        return tally.TooManyValues is null ? code
            : Groups.Count == 1 && Groups[0].Label is null ? throw tally.TooManyValues
            : GroupTally.NoValue;
    }

    [MethodImpl(Jit.Hot)]
    private int AddOther(VariableTally tally, in Field field, in Target target, int item)
    {
        if (field.Detail is Field[] items)
        {
            HasArrays = true;
            for (int i = 0; i < items.Length; i++)
            {
                if (items[i].IsNumber)
                    AddNumber(tally, items[i], kind == BlockKind.Order ? target with { Key = target.Key + i } : target);
                else
                    AddOther(tally, items[i], target, i + 1);
            }
            return Math.Max(1, items.Length);
        }
        if (
            field.Kind == ValueKind.Text
            && options is { CountProperty: not null, Joint: false }
            && (options.ValueProperty ?? (object?)options.Wanted) is not null
            && (tally.Ranges ??= new(tally.Variable.Name, options.Buckets)).NumberOf(field.Text) is { } range
        )
        {
            long code = tally.Variable.Encode(Field.Of(new(ValueKind.Number, range)));
            tally.Variable.Numbers++;
            tally.Ranges.Edges.Add(code);
            if (target.Count > 0)
                tally.Add(target.Key, code, target.Count);
            return 1;
        }

        if (field.Kind == ValueKind.Text)
        {
            tally.Variable.Texts++;
            tally.FirstText ??= new(target.Row, field.Text, item);
            tally.Variable.FirstText ??= tally.FirstText;
            return 1;
        }
        if (field.Kind == ValueKind.Dash && tally.Variable.Dashes++ == 0)
            tally.Variable.FirstText ??= new(target.Row, "-", item);
        tally.Missing = checked(tally.Missing + target.Count);
        return 1;
    }

    /// <summary>Where a row's fields are counted, and how many times.</summary>
    private readonly record struct Target(GroupTally Group, long Key, long Count, long Row, bool WatchesBursts);
}
