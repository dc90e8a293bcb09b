using System.Management.Automation;
using ConvStat.Data.Datasets;
using ConvStat.Data.Tallying;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "ConvolutionEquality", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionTestResult), typeof(bool))]
public sealed class TestConvolutionEqualityCommand : TestCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0), Parameter(ParameterSetName = Direct), ValidateNotNullOrEmpty]
    public string[]? Left { get; set; }

    [Parameter(ParameterSetName = ByName, Position = 1), Parameter(ParameterSetName = Direct), ValidateNotNullOrEmpty]
    public string[]? Right { get; set; }

    [Parameter(ParameterSetName = Direct, Mandatory = true), AllowNull, AllowEmptyCollection, AllowEmptyString]
    public object? ReferenceSample { get; set; }

    [Parameter(ParameterSetName = ByName), AllowNull]
    public object? Baseline { get; set; }

    [Parameter]
    public double Tolerance { get; set; }

    [Parameter]
    public SwitchParameter Unordered { get; set; }

    private protected override void Begin()
    {
        if (
            !IsGiven(nameof(Sample))
            && (IsGiven(nameof(Baseline)) ? Left is null && Right is not null : Left is null || Right is null)
        )
            throw ErrorRecords.InvalidParameter(
                "Name both sides, as in -Left Dns, Connect -Right Total. To compare with earlier samples give -Baseline, and for arrays of values -Sample."
            );
        ReadMethods(
            new(MethodCatalog.Regularized)
            {
                Tolerance = IsGiven(nameof(Tolerance)) ? Tolerance : null,
                Unordered = Unordered,
            }
        );
        BeginInput([Left, IsGiven(nameof(Baseline)) ? Right ?? Left : Right]);
    }

    private protected override void End() =>
        WriteResults(() =>
        {
            var groups = IsGiven(nameof(Baseline))
                ? BaselineSides.Of(ReadPiped(), ReadLikePiped(nameof(Baseline), Baseline), Left, Right)
                : ReadSides(ReferenceSample);
            ForEachGroup(groups, (group, control) =>
            {
                var sides = group.Bind();
                TestGroup(group.Group, control, options => ConvolutionTest.Equality(sides[0], sides[1], options));
            });
        });
}
