using System.Management.Automation;
using ConvStat.Hypotheses;
using ConvStat.PowerShell.Input;

namespace ConvStat.PowerShell.Commands;

/// <summary>A cmdlet that takes its variables from the pipeline by name, or directly.</summary>
public abstract class DataCmdlet : RowCmdlet
{
    private protected const string ByName = "ByName";
    private protected const string Direct = "Direct";

    /// <summary>The parameter, and its set, by which an estimate takes known distributions in place of data.</summary>
    private protected const string DistributionSet = "Distribution";

    private RowOptions options = new();
    private DatasetBuilder? builder;
    private ObjectReader? reader;

    private protected DataCmdlet() { }

    [Parameter(ParameterSetName = ByName, ValueFromPipeline = true), AllowNull]
    public PSObject? InputObject { get; set; }

    [Parameter(ParameterSetName = Direct, Mandatory = true), AllowNull, AllowEmptyCollection, AllowEmptyString]
    public object? Sample { get; set; }

    /// <summary>Each side as the user wrote it; null stands for the sum of all variables.</summary>
    private protected abstract string[]?[] SideTexts { get; }

    /// <summary>The second side, where it is given directly.</summary>
    private protected virtual object? DirectReference => null;

    private protected virtual bool KeepsTuples => false;

    private protected override void Begin()
    {
        options = ReadRowOptions(KeepsTuples);
        if (IsGiven(DistributionSet) && options.RoundTo is not null)
            throw ErrorRecords.InvalidParameter(
                "-RoundTo applies to observations, and -Distribution holds none. Give the distribution on the coarser values."
            );
        if (IsGiven(nameof(Sample)) || IsGiven(DistributionSet))
        {
            CheckNoColumns(IsGiven(nameof(Sample)) ? nameof(Sample) : DistributionSet);
            return;
        }
        if (!SideTexts.Contains(null))
            options = options with { Wanted = [.. FormulaParser.PossibleNames(SideTexts.SelectMany(side => side!))] };
        builder = new(options);
        reader = new(builder, Control);
    }

    private protected sealed override void Process() => reader?.Add(InputObject);

    /// <summary>The sides of each group, with every variable on its own.</summary>
    private protected List<SideSource> ReadSides()
    {
        if (builder is not null)
            return SideSource.Of(ReadPiped(), SideTexts);
        var left = (ReadDirect(nameof(Sample), "X", Sample), SideTexts[0]);
        return
        [
            SideSource.Of(
                SideTexts.Length == 1
                    ? [left]
                    : [left, (ReadDirect("ReferenceSample", "Y", DirectReference), SideTexts[1])]
            ),
        ];
    }

    private protected Dataset ReadTuples() =>
        builder is not null ? ReadPiped() : new DirectSamples(nameof(Sample), "X", options, Control).Together(Sample);

    /// <summary>Runs a step for each group. Ungrouped data fail the command; a group's fault is its own.</summary>
    /// <returns>Whether every group succeeded.</returns>
    private protected bool ForEachGroup<T>(
        IReadOnlyList<T> groups,
        Func<T, string?> labelOf,
        Action<T, JobControl> step
    )
    {
        bool all = true;
        for (int i = 0; i < groups.Count; i++)
        {
            var group = groups[i];
            string? label = labelOf(group);
            double done = (double)i / groups.Count;
            var control = groups.Count == 1 ? Control : new(_ => Control.Check(done), Control.Token);
            Status = label ?? "Computing";
            control.Check();
            if (label is null && groups.Count == 1)
                step(group, control);
            else
                all &= TryItem(label is null ? "Ungrouped samples" : $"Group {TextFormat.Quote(label)}", label, () =>
                    step(group, control)
                );
        }
        return all;
    }

    private List<DiscreteSample> ReadDirect(string parameter, string letter, object? argument)
    {
        var samples = new DirectSamples(parameter, letter, options, Control).Separate(argument);
        if (samples.Select(sample => sample.Group).OfType<string>().Distinct().Count() > 1)
            Warn([
                $"The samples of -{parameter} belong to several groups, and are all added up as terms. For a result for each group, pipe them in.",
            ]);
        return samples;
    }

    private Dataset ReadPiped()
    {
        if (reader!.ValueLists > 1)
            throw new ConvStatException(
                ErrorId.MixedInput,
                "Several arrays were piped in, and they would be joined into one variable. To make each a variable, give them as -Sample $a, $b."
            );
        var data = builder!.Finish();
        Warn(data.Warnings);
        return data;
    }
}
