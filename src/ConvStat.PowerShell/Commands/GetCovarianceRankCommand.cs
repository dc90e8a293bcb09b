using System.Management.Automation;
using ConvStat.Hypotheses;
using ConvStat.PowerShell.Binding;
using ConvStat.Rank;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "CovarianceRank", DefaultParameterSetName = ByName)]
[OutputType(typeof(CovarianceRankResult))]
public sealed class GetCovarianceRankCommand : DataCmdlet
{
    [
        Parameter(ParameterSetName = ByName, Position = 0),
        Parameter(ParameterSetName = Direct),
        ValidateNotNullOrEmpty,
        Alias("Sum")
    ]
    public string[]? Left { get; set; }

    [Parameter(ParameterSetName = ByName, Position = 1), Parameter(ParameterSetName = Direct), ValidateNotNullOrEmpty]
    public string[]? Right { get; set; }

    [Parameter(ParameterSetName = Direct)]
    public object? ReferenceSample { get; set; }

    [Parameter(ParameterSetName = DistributionSet, Mandatory = true)]
    public object? Distribution { get; set; }

    [Parameter(ParameterSetName = DistributionSet), ValidateNotNull]
    public object? ReferenceDistribution { get; set; }

    private protected override void Begin()
    {
        if (Left is null && Right is not null && !IsGiven(nameof(Sample)))
            throw ErrorRecords.InvalidParameter("-Right needs -Left. For one side, give it as -Left.");
        BeginInput(Right is not null || IsGiven(nameof(ReferenceSample)) ? [Left, Right] : [Left]);
    }

    private protected override void End() =>
        ForEachGroup(
            Distribution is null ? Input.ReadSides(ReferenceSample) : [new(null, KnownSides)],
            (group, control) =>
                CovarianceRank.Analyze(
                    Array.ConvertAll(group.Bind(), side =>
                        side.RequireExact("A rank", "Give samples of the values themselves.")
                    ),
                    group.Group,
                    control
                ),
            WriteObject
        );

    private static SideModel Known(string parameter, string letter, object? argument) =>
        CovarianceRank.ExactModel(letter, new DistributionReader(parameter, anyTotal: true).Several(argument));

    private SideModel[] KnownSides()
    {
        var left = Known(nameof(Distribution), "X", Distribution);
        return ReferenceDistribution is null
            ? [left]
            : [left, Known(nameof(ReferenceDistribution), "Y", ReferenceDistribution)];
    }
}
