using System.Management.Automation;
using ConvStat.Contributions;
using ConvStat.Hypotheses;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "StageContribution", DefaultParameterSetName = ByName)]
[OutputType(typeof(StageContribution))]
public sealed class GetStageContributionCommand : DataCmdlet
{
    private IReadOnlyList<double> percents = [];

    [
        Parameter(ParameterSetName = ByName, Position = 0),
        Parameter(ParameterSetName = Direct),
        ValidateNotNullOrEmpty,
        ArgumentCompleter(typeof(ColumnCompleter))
    ]
    public string[]? Sum { get; set; }

    [Parameter, AllowNull, Alias("B")]
    public object? Baseline { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? Percentile { get; set; }

    private protected override void Begin()
    {
        percents = Arguments.Percents(Percentile, allowsEnds: false, Warn);
        BeginInput([Sum]);
    }

    private protected override void End() =>
        ForEachGroup(
            IsGiven(nameof(Baseline))
                ? Input.ReadSumsWithBaseline(Paths.FileOrData(this, Baseline))
                : Input.ReadSides(),
            (group, control) => AutomaticStep.Run(group.Bind(), (sides, rounding) =>
                {
                    var estimate = new ContributionEstimate(sides[0], sides.ElementAtOrDefault(1));
                    return (
                        Warnings: estimate.Warnings.Concat(rounding),
                        Values: estimate.Compute(group.Group, percents, control)
                    );
                }),
            found =>
            {
                Warn(found.Warnings);
                WriteObject(found.Values, enumerateCollection: true);
            }
        );
}
