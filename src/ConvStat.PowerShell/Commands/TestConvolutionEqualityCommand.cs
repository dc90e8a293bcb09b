using System.Management.Automation;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "ConvolutionEquality", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionTestResult), typeof(bool))]
public sealed class TestConvolutionEqualityCommand : TestCmdlet
{
    [
        Parameter(ParameterSetName = ByName, Position = 0, Mandatory = true),
        Parameter(ParameterSetName = Direct),
        ValidateNotNullOrEmpty
    ]
    public string[]? Left { get; set; }

    [
        Parameter(ParameterSetName = ByName, Position = 1, Mandatory = true),
        Parameter(ParameterSetName = Direct),
        ValidateNotNullOrEmpty
    ]
    public string[]? Right { get; set; }

    [Parameter(ParameterSetName = Direct, Mandatory = true), AllowNull, AllowEmptyCollection, AllowEmptyString]
    public object? ReferenceSample { get; set; }

    private protected override string[]?[] SideTexts => [Left, Right];

    private protected override object? DirectReference => ReferenceSample;

    private protected override IEnumerable<GroupTest> Tests() =>
        ReadSides()
            .Select(source => new GroupTest(source.Group, () =>
            {
                var sides = source.Bind();
                return options => ConvolutionTest.Equality(sides[0], sides[1], options);
            }));
}
