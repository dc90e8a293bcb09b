using System.Management.Automation;
using ConvStat.Hypotheses;
using ConvStat.PowerShell.Binding;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "Convolution", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionPoint), typeof(ConvolutionPercentile))]
public sealed class GetConvolutionCommand : DataCmdlet
{
    [
        Parameter(ParameterSetName = ByName, Position = 0),
        Parameter(ParameterSetName = Direct),
        ValidateNotNullOrEmpty,
        ArgumentCompleter(typeof(ColumnCompleter))
    ]
    public string[]? Sum { get; set; }

    [Parameter(ParameterSetName = DistributionSet, Mandatory = true)]
    public object? Distribution { get; set; }

    [Parameter(ParameterSetName = DistributionSet)]
    public SwitchParameter Rescale { get; set; }

    [Parameter, ValidateNotNullOrEmpty, Alias("P", "Pe", "Per")]
    public double[]? Percentile { get; set; }

    private protected override void Begin()
    {
        Arguments.Percents(Percentile, allowsEnds: true, Warn);
        BeginInput([Sum]);
    }

    private protected override void End() =>
        ForEachGroup(
            Distribution is null ? Input.ReadSides() : [new(null, KnownSum)],
            (group, control) =>
            {
                var side = group.Bind()[0];
                if (side.HasRanges)
                    return RangeTest.Estimate(side, group.Group, Percentile, control);
                var estimate = SumEstimate.Of(side, group.Group, control);
                return (
                    estimate.Warnings,
                    Values: Percentile is null ? estimate.Points() : (object)estimate.Percentiles(Percentile)
                );
            },
            found =>
            {
                Warn(found.Warnings);
                WriteObject(found.Values, enumerateCollection: true);
            }
        );

    private SideModel[] KnownSum() =>
        [SideModel.Of("X", new DistributionReader(nameof(Distribution), Rescale).Several(Distribution))];
}
