using System.Management.Automation;
using ConvStat.Methods;
using ConvStat.PowerShell.Binding;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "ConvolutionFit", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionTestResult), typeof(bool))]
public sealed class TestConvolutionFitCommand : TestCmdlet
{
    private DiscreteDistribution? expected;

    [Parameter(Position = 0), ValidateNotNullOrEmpty]
    public string[]? Sum { get; set; }

    [Parameter(Position = 1, Mandatory = true)]
    public object? Expected { get; set; }

    [Parameter]
    public SwitchParameter Rescale { get; set; }

    [Parameter]
    public SwitchParameter OpenEnded { get; set; }

    [Parameter]
    public double Tolerance { get; set; }

    [Parameter]
    public SwitchParameter Unordered { get; set; }

    private protected override void Begin()
    {
        expected = new DistributionReader(nameof(Expected), Rescale).One(Expected);
        ReadMethods(
            new(MethodCatalog.Regularized)
            {
                Tolerance = IsGiven(nameof(Tolerance)) ? Tolerance : null,
                Unordered = Unordered,
            }
        );
        BeginInput([Sum]);
    }

    private protected override void End() => WriteResults(() => ForEachGroup(ReadSides(), (group, control) =>
            {
                var sum = group.Bind()[0];
                TestGroup(group.Group, control, options => ConvolutionTest.Fit(sum, expected!, OpenEnded, options));
            }));
}
