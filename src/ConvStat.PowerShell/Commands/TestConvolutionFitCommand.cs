using System.Management.Automation;
using ConvStat.PowerShell.Binding;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "ConvolutionFit", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionTestResult), typeof(bool))]
public sealed class TestConvolutionFitCommand : ComparisonCmdlet
{
    private DiscreteDistribution? expected;

    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Sum { get; set; }

    [Parameter(Position = 1, Mandatory = true)]
    public object? Expected { get; set; }

    [Parameter]
    public SwitchParameter Rescale { get; set; }

    [Parameter]
    public SwitchParameter OpenEnded { get; set; }

    private protected override void Begin()
    {
        expected = new DistributionReader(nameof(Expected), Rescale).One(Expected);
        if (Correlated && OpenEnded)
            throw ErrorRecords.InvalidParameter(
                "-Correlated compares means, and an open end has none. Give the whole expected distribution, or leave -Correlated out."
            );
        ReadMethods();
        BeginInput([Sum]);
    }

    private protected override void End() => WriteResults(() => TestGroups(Input.ReadSides(), group =>
            {
                var sum = group.Bind()[0];
                return options => ConvolutionTest.Fit(sum, expected!, OpenEnded, options);
            }));
}
