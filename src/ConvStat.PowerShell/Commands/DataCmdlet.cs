using System.Globalization;
using System.Management.Automation;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;
using ConvStat.Hypotheses;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

/// <summary>A cmdlet that takes its variables from the pipeline by name, or directly.</summary>
public abstract class DataCmdlet : ConvStatCmdlet, IRowParameters
{
    private protected const string ByName = "ByName";
    private protected const string Direct = "Direct";

    /// <summary>The parameter, and its set, by which an estimate takes known distributions in place of data.</summary>
    private protected const string DistributionSet = "Distribution";

    private readonly List<IReadOnlyList<UntestedItem>> untested = [];
    private RowOptions options = new();
    private string[]?[] sideTexts = [];
    private PipedInput? piped;

    private protected DataCmdlet() { }

    [Parameter(ParameterSetName = ByName, ValueFromPipeline = true), AllowNull]
    public PSObject? InputObject { get; set; }

    [Parameter(ParameterSetName = Direct, Mandatory = true), AllowNull, AllowEmptyCollection, AllowEmptyString]
    public object? Sample { get; set; }

    [Parameter(ParameterSetName = ByName), ValidateNotNullOrEmpty]
    public string? NameProperty { get; set; }

    [Parameter(ParameterSetName = ByName), ValidateNotNullOrEmpty]
    public string? ValueProperty { get; set; }

    [Parameter(ParameterSetName = ByName), ValidateNotNullOrEmpty]
    public string? CountProperty { get; set; }

    [Parameter(ParameterSetName = ByName), ValidateNotNullOrEmpty]
    public string[]? GroupBy { get; set; }

    [Parameter(ParameterSetName = ByName), ValidateNotNullOrEmpty]
    public string? TimeProperty { get; set; }

    [Parameter(ParameterSetName = ByName), ValidateSet("Hour", "Day", "Week", "Month")]
    public string? Period { get; set; }

    [Parameter(ParameterSetName = ByName), ValidateNotNullOrEmpty]
    public string? ClusterBy { get; set; }

    [Parameter(ParameterSetName = ByName), Parameter(ParameterSetName = Direct)]
    public SwitchParameter InOrder { get; set; }

    [Parameter(ParameterSetName = ByName), Parameter(ParameterSetName = Direct), ValidateNotNull]
    public object[]? MissingValue { get; set; }

    [Parameter(ParameterSetName = ByName), Parameter(ParameterSetName = Direct)]
    public decimal RoundTo { get; set; }

    [Parameter, ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    /// <summary>The files that the data lack and the groups that have failed so far.</summary>
    private protected UntestedItem[] Untested => UntestedItem.Union(untested);

    /// <summary>Gets ready for the pipeline, unless the data were given directly.</summary>
    /// <param name="sides">Each side as the user wrote it; null stands for the sum of all variables.</param>
    private protected void BeginInput(string[]?[] sides, bool keepsTuples = false)
    {
        (options, sideTexts) = (RowParameters.Read(this, keepsTuples), sides);
        if (IsGiven(nameof(Sample)) || IsGiven(DistributionSet))
            return;
        RowParameters.CheckNames(sides.SelectMany(side => side ?? []));
        if (!sides.Contains(null))
            options = options with { Wanted = [.. FormulaParser.PossibleNames(sides.SelectMany(side => side!))] };
        piped = new(options, Control);
    }

    private protected sealed override void Process() => piped?.Add(InputObject);

    /// <summary>The sides of each group, with every variable on its own.</summary>
    /// <param name="reference">The second side, where it is given directly.</param>
    private protected List<GroupSides> ReadSides(object? reference = null)
    {
        if (piped is not null)
            return GroupSides.Of(ReadPiped(), sideTexts);
        var left = (ReadDirect(nameof(Sample), "X", Sample), sideTexts[0]);
        return
        [
            GroupSides.Of(
                sideTexts.Length == 1 ? [left] : [left, (ReadDirect("ReferenceSample", "Y", reference), sideTexts[1])]
            ),
        ];
    }

    private protected Dataset ReadTuples() =>
        piped is not null
            ? ReadPiped()
            : Noted(new DirectSamples(nameof(Sample), "X", options, Control).Together(Sample));

    private protected Dataset ReadPiped() =>
        MyInvocation.ExpectingInput || IsGiven(nameof(InputObject))
            ? Noted(piped!.Finish())
            : throw new ConvStatException(
                ErrorId.NoData,
                "There are no observations. Pipe rows or samples in, or give arrays of values as -Sample, and those of a second side as -ReferenceSample."
            );

    /// <summary>Reads a parameter as if it had been piped in.</summary>
    private protected Dataset ReadLikePiped(string parameter, object? argument)
    {
        try
        {
            var input = new PipedInput(options with { AllowsUngroupedSamples = true }, Control);
            input.Add(argument);
            return Noted(input.Finish());
        }
        catch (ConvStatException fault)
        {
            throw fault.In($"-{parameter}");
        }
    }

    /// <summary>Runs a step for each group. Ungrouped data fail the command; a group's fault is its own.</summary>
    private protected void ForEachGroup(IReadOnlyList<GroupSides> groups, Action<GroupSides, JobControl> step)
    {
        for (int i = 0; i < groups.Count; i++)
        {
            var group = groups[i];
            var control = Control.Part((double)i / groups.Count, 1.0 / groups.Count);
            string? name =
                group.Group is null ? group.Variable
                : group.Variable is null ? group.Group
                : $"{group.Group}: {group.Variable}";
            Status = name ?? "Convolving and comparing the variables";
            control.Check();
            if (group.Group is null && groups.Count == 1)
                step(group, control);
            else if (
                TryItem(
                    name is null
                        ? "Ungrouped samples"
                        : $"{(group.Group is null ? "Variable" : "Group")} {TextFormat.Quote(name)}",
                    group.Group ?? name,
                    () => step(group, control)
                ) is
                { } fault
            )
                untested.Add([new(name ?? "Ungrouped samples", fault.Message)]);
        }
    }

    private List<DiscreteSample> ReadDirect(string parameter, string letter, object? argument)
    {
        var reader = new DirectSamples(parameter, letter, options, Control);
        var samples = reader.Separate(argument);
        Warn(reader.Warnings);
        NoteNotRead(UntestedItem.Union(samples.Select(sample => sample.Noticed.NotRead)));
        if (samples.Select(sample => sample.Group).OfType<string>().Distinct().Count() > 1)
            Warn([
                $"The samples of -{parameter} belong to several groups, and are all added up as terms. For a result for each group, pipe them in.",
            ]);
        return samples;
    }

    private Dataset Noted(Dataset data)
    {
        Warn(data.Warnings);
        NoteNotRead(data.NotRead);
        return data;
    }

    private void NoteNotRead(IReadOnlyList<UntestedItem> files)
    {
        untested.Add(files);
        if (files.Count > 0)
            Warn([
                $"The data lack {TextFormat.Counted(files.Count, "file")} that could not be read: {TextFormat.List(files.Select(file => file.Name), 3)}.",
            ]);
    }
}
