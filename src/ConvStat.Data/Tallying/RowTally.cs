using System.Runtime.CompilerServices;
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
    private readonly Field step;
    private readonly bool? cultureHasComma;
    private readonly Dictionary<string, VariableInfo?> variablesByName = new(Names.Comparer);
    private readonly Dictionary<string, GroupTally> groupsByLabel = new(Names.Comparer);
    private long[] tuple = [];

    /// <param name="place">Says where a row stands, such as "line 7".</param>
    /// <param name="dayFirst">How to read a date like 03/04/2026.</param>
    public RowTally(RowOptions options, Func<long, string> place, bool dayFirst = false)
    {
        (this.options, this.place, this.dayFirst, kind) = (options, place, dayFirst, options.BlockKind);
        step = options.RoundTo is { } roundTo ? Field.Of(new(ValueKind.Number, roundTo)) : default;
        cultureHasComma = options.Culture is null ? null : options.Culture.NumberFormat.NumberDecimalSeparator == ",";
        Counts = new(options, place);
        NextPlace = options.Earlier?.NextPlace ?? 0;
    }

    public List<VariableInfo> Variables { get; } = [];

    public List<GroupTally> Groups { get; } = [];

    /// <summary>Every variable that the rows offered, wanted or not.</summary>
    public List<string> Offered { get; } = [];

    public CountReader Counts { get; }

    public long Rows { get; private set; }

    /// <summary>The key that -InOrder gives the next row.</summary>
    public long NextPlace { get; private set; }

    /// <summary>Whether some field held an array of observations.</summary>
    public bool HasArrays { get; private set; }

    /// <summary>Whether any of the fields is not missing.</summary>
    public static bool HasValue(ReadOnlySpan<Field> fields)
    {
        foreach (ref readonly var field in fields)
        {
            if (field.Kind > ValueKind.Dash)
                return true;
        }
        return false;
    }

    [MethodImpl(Jit.Hot)]
    public void Add(in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        long count = 1;
        bool isCounted = row.Layout.Options.CountProperty is not null;
        if (isCounted && !Counts.TryRead(row, fields, out count))
            return;
        fields = isCounted ? fields[1..] : fields;
        Rows++;
        var variable = options.NameProperty is null ? null : VariableOf(row, fields[0]);
        var time = row.Key.Kind == TimeKind.EitherOrder && dayFirst ? row.Key.Swapped() : row.Key;
        if (kind == BlockKind.Time && !time.IsTime && !CanDoWithoutTime(row, fields, variable))
            return;

        var target = new Target(
            GroupOf(row.Group, time),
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
        var (variables, group) = (VariablesOf(layout), target.Group);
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
        var variables = VariablesOf(layout);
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
        var variable = tally.Variable;
        variable.Numbers++;
        variable.PlainZeros += field.Mantissa == 0 && !field.IsDuration ? 1 : 0;
        long code =
            field.Kind == ValueKind.Number && !field.IsDuration && !step.IsNumber
                ? variable.Encode(field)
                : Settle(variable, field, target.Row);
        if (target.Count > 0)
            tally.Add(target.Key, code, target.Count);
        tally.Bursts?.Add(field.Approximate);
        return tally.TooManyValues is null ? code
            : Groups.Count == 1 && Groups[0].Label is null ? throw tally.TooManyValues
            : GroupTally.NoValue;
    }

    /// <summary>Rounds a number, unless its decimal mark is still in doubt.</summary>
    [MethodImpl(Jit.Hot)]
    private long Settle(VariableInfo variable, Field field, long row)
    {
        variable.NoteMark(field, row);
        variable.Durations += field.IsDuration ? 1 : 0;
        if (field.Kind >= ValueKind.DoubtfulPoint)
        {
            // A column that has shown one mark either keeps to it or is refused, so the doubt need not be carried.
            if (
                (
                    cultureHasComma
                    ?? (
                        variable.ShowsComma ? true
                        : variable.ShowsPoint ? false
                        : null
                    )
                )
                is not { } comma
            )
                return variable.Encode(field);
            if (field.Kind == (comma ? ValueKind.DoubtfulPoint : ValueKind.DoubtfulComma))
                field = Field.Of(new(ValueKind.Number, field.Reading.Settle(comma)));
        }
        field.Kind = ValueKind.Number;
        if (step.IsNumber)
            field.RoundTo(step);
        return variable.Encode(field);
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

    /// <summary>A row without a time is an error, unless it has nothing to count.</summary>
    /// <returns>Whether the row still has a group.</returns>
    private bool CanDoWithoutTime(in ParsedRow row, ReadOnlySpan<Field> fields, VariableInfo? variable)
    {
        bool counts = false;
        foreach (ref readonly var field in fields)
            counts |=
                field.Kind >= ValueKind.List || (field.Kind == ValueKind.Text && row.Key.Kind == TimeKind.Invalid);
        if (!counts || (options.NameProperty is not null && variable is null))
            return options.Period is null;
        if (row.Layout.Time == -1 && Rows == 1)
            throw DatasetBuilder.MissingProperty(options.TimeProperty!, row.Layout.Headings).In(place(row.Number));
        throw new ConvStatException(
            ErrorId.InvalidTime,
            row.Key.Kind == TimeKind.Missing
                ? $"'{options.TimeProperty}' has no time in {place(row.Number)}. Fill it in or remove the row; for rows in time order, give -InOrder instead."
                : $"'{options.TimeProperty}' is {TextFormat.Quote((string)row.Detail!)} in {place(row.Number)}, which is not a time with a full date. "
                    + "Use a form like 2026-03-01T14:00:00Z or Unix time, give -Culture for a local one, or give -InOrder instead."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private GroupTally GroupOf(Label label, in TimeReading time)
    {
        long unit = options.Period is { } period ? Periods.Unit(period, time.Written) : 0;
        return label.Owner == this && label.PeriodUnit == unit ? label.Group! : FindGroup(label, unit, time.Written);
    }

    private GroupTally FindGroup(Label label, long unit, long written)
    {
        string[] parts = options.Period is { } period ? [.. label.Parts, Periods.Label(period, written)] : label.Parts;
        string? text = parts.Length == 0 ? null : GroupLabels.Join(parts);
        if (!groupsByLabel.TryGetValue(text ?? "", out var group))
            Groups.Add(groupsByLabel[text ?? ""] = group = new(text, options.Earlier?.Find(text)));
        (label.Owner, label.PeriodUnit, label.Group) = (this, unit, group);
        return group;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VariableInfo? VariableOf(in ParsedRow row, in Field value)
    {
        var name = row.Name!;
        if (name.Owner != this)
            (name.Owner, name.Variable) = (this, VariableOf(name.Parts[0]));
        return name.Variable is null && name.Parts[0].Length == 0 && value.IsNumber && row.Layout.Name >= 0
            ? throw Nameless(row.Number)
            : name.Variable;
    }

    private ConvStatException Nameless(long row) =>
        new(
            ErrorId.InvalidValue,
            $"'{options.NameProperty}' is blank in {place(row)}, so its value belongs to no variable. Fill the name in, or remove the row."
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VariableInfo[] VariablesOf(Layout layout) =>
        layout.Bound.Owner == this ? layout.Bound.Variables : Bind(layout);

    private VariableInfo[] Bind(Layout layout)
    {
        foreach (string name in layout.Offered)
            VariableOf(name);
        layout.Bound = (this, Array.ConvertAll(layout.Values, column => VariableOf(layout.Headings[column])!));
        return layout.Bound.Variables;
    }

    private VariableInfo? VariableOf(string name)
    {
        if (name.Length == 0)
            return null;
        if (variablesByName.TryGetValue(name, out var variable))
            return variable;
        Offered.Add(name);
        if (options.Wants(name))
            Variables.Add(variable = new(name, Variables.Count));
        return variablesByName[name] = variable;
    }

    /// <summary>Where a row's fields are counted, and how many times.</summary>
    private readonly record struct Target(GroupTally Group, long Key, long Count, long Row, bool WatchesBursts);
}
