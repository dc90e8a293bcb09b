using System.Management.Automation;
using ConvStat.Hypotheses;
using ConvStat.PowerShell.Binding;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "Convolution", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionPoint), typeof(ConvolutionPercentile))]
public sealed class GetConvolutionCommand : DataCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0), Parameter(ParameterSetName = Direct), ValidateNotNullOrEmpty]
    public string[]? Sum { get; set; }

    [Parameter(ParameterSetName = DistributionSet, Mandatory = true)]
    public object? Distribution { get; set; }

    [Parameter(ParameterSetName = DistributionSet)]
    public SwitchParameter Rescale { get; set; }

    [Parameter, ValidateNotNullOrEmpty, Alias("P", "Pe", "Per")]
    public double[]? Percentile { get; set; }

    private protected override void Begin()
    {
        foreach (double percent in (Percentile ?? []).Where(percent => percent is not (>= 0 and <= 100)))
            throw ErrorRecords.InvalidParameter(
                $"-Percentile is {TextFormat.Of(percent)}. Give numbers from 0 to 100, such as 50, 95, 99."
            );
        if (Percentile?.Max() is > 0 and < 1 and var greatest)
            Warn([
                $"-Percentile counts from 0 to 100, so {TextFormat.Of(greatest)} is near the least sum. You may mean {TextFormat.Number(100 * greatest)}.",
            ]);
        BeginInput([Sum]);
    }

    private protected override void End() =>
        ForEachGroup(
            Distribution is null ? Input.ReadSides() : [new(null, KnownSum)],
            (group, control) =>
            {
                var estimate = new SumEstimate(group.Bind()[0], group.Group, control);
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

    private LinearModel[] KnownSum() =>
        [LinearModel.Of("X", new DistributionReader(nameof(Distribution), Rescale).Several(Distribution))];
}
