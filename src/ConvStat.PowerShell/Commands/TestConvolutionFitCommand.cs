using System.Management.Automation;
using ConvStat.PowerShell.Input;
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

    private protected override string[]?[] SideTexts => [Sum];

    private protected override void Begin()
    {
        expected = new DistributionReader(nameof(Expected), Rescale).One(Expected);
        base.Begin();
    }

    private protected override IEnumerable<GroupTest> Tests() =>
        ReadSides()
            .Select(source => new GroupTest(source.Group, () =>
            {
                var sum = source.Bind()[0];
                return options => ConvolutionTest.Fit(sum, expected!, OpenEnded, options);
            }));
}
