using System.Management.Automation;
using ConvStat.Hypotheses;
using ConvStat.PowerShell.Input;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "Convolution", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionPoint))]
public sealed class GetConvolutionCommand : DataCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0), Parameter(ParameterSetName = Direct), ValidateNotNullOrEmpty]
    public string[]? Sum { get; set; }

    [Parameter(ParameterSetName = DistributionSet, Mandatory = true)]
    public object? Distribution { get; set; }

    [Parameter(ParameterSetName = DistributionSet)]
    public SwitchParameter Rescale { get; set; }

    private protected override string[]?[] SideTexts => [Sum];

    private protected override void End() =>
        ForEachGroup(
            Distribution is null
                ? ReadSides()
                :
                [
                    new(null, () =>
                        [
                            LinearModel.Of(
                                "X",
                                new DistributionReader(nameof(Distribution), Rescale).Several(Distribution)
                            ),
                        ]
                    ),
                ],
            source => source.Group,
            (source, control) =>
                WriteObject(
                    ConvolutionPoint.Estimate(source.Bind()[0], source.Group, control),
                    enumerateCollection: true
                )
        );
}
