using System.Management.Automation;
using ConvStat.Data.Datasets;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

/// <summary>A cmdlet that takes its variables from the pipeline by name, or directly.</summary>
public abstract class DataCmdlet : RowCmdlet
{
    private protected const string ByName = "ByName";
    private protected const string Direct = "Direct";

    /// <summary>The parameter, and its set, by which an estimate takes known distributions in place of data.</summary>
    private protected const string DistributionSet = "Distribution";

    private DataInput? input;

    private protected DataCmdlet() { }

    [Parameter(ParameterSetName = ByName, ValueFromPipeline = true), AllowNull, Alias("I", "In")]
    public PSObject? InputObject { get; set; }

    [Parameter(ParameterSetName = Direct, Mandatory = true), AllowNull, AllowEmptyCollection, AllowEmptyString]
    public object? Sample { get; set; }

    private protected DataInput Input => input!;

    /// <summary>Gets ready for the pipeline, unless the data were given directly.</summary>
    /// <param name="sides">Each side as the user wrote it; null stands for the sum of all variables.</param>
    private protected void BeginInput(string[]?[] sides, bool keepsTuples = false)
    {
        if (IsGiven(DistributionSet))
            RowParameters.CheckNoColumns(
                this,
                DistributionSet,
                nameof(InOrder),
                nameof(MissingValue),
                nameof(ZeroValue),
                nameof(RoundTo)
            );
        else if (IsGiven(nameof(Sample)))
            RowParameters.CheckNoColumns(this, nameof(Sample));
        input = new(RowParameters.Read(this, keepsTuples), sides, Warn, Control) { Sample = Sample };
        if (IsGiven(nameof(Sample)) || IsGiven(DistributionSet))
            return;
        RowParameters.CheckNames(sides.SelectMany(side => side ?? []));
        input.ExpectPipeline(isConnected: MyInvocation.ExpectingInput || IsGiven(nameof(InputObject)));
    }

    private protected sealed override void Process() => Input.Add(InputObject);

    /// <summary>Does some work for each group. Ungrouped data fail the command; a group's fault is its own.</summary>
    /// <param name="finish">Takes what the work gave, in the groups' order.</param>
    private protected void ForEachGroup<T>(
        IReadOnlyList<GroupSides> groups,
        Func<GroupSides, JobControl, T> work,
        Action<T> finish
    )
    {
        Status =
            groups.Count == 1 ? "Convolving and comparing the variables" : TextFormat.Counted(groups.Count, "group");
        foreach (var (group, value, fault) in GroupWork.Run(groups, work, Control))
        {
            if (fault is null)
            {
                finish(value!);
                continue;
            }
            if (group.Group is null && groups.Count == 1)
                throw fault;
            string place = group.Name is null
                ? GroupSides.Ungrouped
                : $"{(group.Group is null ? "Variable" : "Group")} {TextFormat.Quote(group.Name)}";
            WriteError(ErrorRecords.From(fault.In(place), group.Group ?? group.Name));
            Input.NoteUntested(new(group.Name ?? GroupSides.Ungrouped, fault.Message));
        }
    }
}
