using System.Runtime.CompilerServices;

namespace ConvStat.PowerShell.Input;

/// <summary>Takes the rows, plain values and samples of one source, and gives the dataset that they make.</summary>
internal sealed class DatasetBuilder
{
    private readonly RowOptions options;
    private readonly Func<long, string> place;
    private readonly Dataset data = new();
    private readonly RowTally rows;
    private readonly List<string> headings = [];
    private readonly HashSet<string> seenHeadings = new(Names.Comparer);

    // Plain values are rows of one cell.
    private readonly RowOptions valueOptions;
    private readonly RowTally values;
    private readonly Layout valueLayout;
    private readonly ValueRow valueRow = new(new object?[1]);
    private bool hasValues;

    /// <param name="place">Says where a row stands; "row 7" by default.</param>
    public DatasetBuilder(RowOptions options, Func<long, string>? place = null)
    {
        this.options = options;
        this.place = place ?? (number => $"row {TextFormat.Of(number)}");
        rows = new(options, this.place);
        string name = options.Name ?? "Value";
        valueOptions = new()
        {
            ValueProperty = name,
            RoundTo = options.RoundTo,
            Culture = options.Culture,
            Joint = options.Joint,
        };
        values = new(valueOptions, this.place);
        valueLayout = values.Bind([name]);
    }

    /// <summary>Whether the source is delimited by semicolons, which hints at decimal commas.</summary>
    public bool UsesSemicolons { get; set; }

    public static ConvStatException MissingProperty(string name, IEnumerable<string> known) =>
        new(
            ErrorId.MissingProperty,
            $"There is no column or property {TextFormat.Quote(name)}. The known ones are: {TextFormat.List(known.Where(n => n.Length > 0), 50)}."
        );

    public Layout Bind(IReadOnlyList<string> names)
    {
        var layout = rows.Bind(names);
        if (!layout.HoldsSamples)
            headings.AddRange(layout.Headings.Where(seenHeadings.Add));
        return layout;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Layout layout, Row row, long number)
    {
        if (layout.HoldsSamples)
            AddStored(layout, row);
        else
            rows.Add(layout, row, number);
    }

    public void AddValue(object? value, long number)
    {
        hasValues |= value is not null;
        valueRow.Values[0] = value;
        values.Add(valueLayout, valueRow, number);
    }

    /// <param name="property">Looks up a property of the sample's carrier, such as the host that it came from.</param>
    public void AddSample(object sample, Func<string, object?> property)
    {
        string? group = sample is JointSample { Group: var label } ? label : ((DiscreteSample)sample).Group;
        object?[] keys = [.. options.GroupBy.Select(property)];
        if (keys.Length > 0 && !keys.Contains(null))
            group = GroupLabels.Join(Array.ConvertAll(keys, Cells.Label));
        else if (keys.Length > 0 && group is null)
            throw new ConvStatException(
                ErrorId.MissingProperty,
                $"The samples are already tallied and have no {TextFormat.Quote(options.GroupBy[Array.IndexOf(keys, null)])}. Give -GroupBy where the rows are tallied."
            );

        if (sample is JointSample joint)
        {
            data.Offer(joint.Names);
            string[] kept = [.. joint.Names.Where(IsKept)];
            if (kept.Length > 0)
                data.Add(joint.Project(kept).With(group, options.RoundTo));
        }
        else if (sample is DiscreteSample single)
        {
            data.Offer([single.Name]);
            if (IsKept(single.Name))
                data.Add(single.With(single.Name, group, options.RoundTo));
        }

        bool IsKept(string name) => !options.RequiresWanted || Names.IndexOf(options.Wanted!, name) >= 0;
    }

    /// <summary>Refuses rows that lack a property that was named.</summary>
    public void CheckHeadings()
    {
        if (headings.Count > 0 && options.Required.FirstOrDefault(name => !seenHeadings.Contains(name)) is { } absent)
            throw MissingProperty(absent, headings);
    }

    public Dataset Finish()
    {
        CheckHeadings();
        bool hasOthers = rows.Rows > 0 || data.Groups.Count > 0;
        if (hasValues && hasOthers)
            throw new ConvStatException(
                ErrorId.MixedInput,
                "The input mixes plain values with rows or samples. Give one kind, or tally each kind first."
            );
        if (hasValues && options.Required.FirstOrDefault() is { } property)
            throw new ConvStatException(
                ErrorId.MissingProperty,
                $"The input is plain values, which have no {TextFormat.Quote(property)}. Give rows, such as those of Import-Csv, or leave the parameter out."
            );

        if (hasValues)
            new SampleBuilder(values, valueOptions, place).AddTo(data, semicolons: false);
        else
            new SampleBuilder(rows, options, place).AddTo(data, UsesSemicolons);
        if (
            options.RequiresWanted
            && data.VariableNames.Count > 0
            && options.Wanted!.FirstOrDefault(name => Names.IndexOf(data.VariableNames, name) < 0) is { } absent
        )
            throw MissingProperty(absent, data.VariableNames);
        if (data.VariableNames.Count > 0)
            return data;
        throw new ConvStatException(
            ErrorId.NoData,
            rows.Rows > 0 && options.NameProperty is null
                ? $"None of the columns holds numbers: {TextFormat.List(headings)}. Check the delimiter and the header, or name a column to see what is wrong with it."
                : "There are no observations. Give values, rows or samples."
        );
    }

    private void AddStored(Layout layout, Row row)
    {
        object? Field(string name) => row.GetValue(Names.IndexOf(layout.Headings, name));
        AddSample(StoredSamples.Read(Field), Field);
    }
}
