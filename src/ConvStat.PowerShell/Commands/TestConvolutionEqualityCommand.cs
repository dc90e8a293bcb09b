using System.Management.Automation;
using ConvStat.Data.Datasets;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "ConvolutionEquality", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionTestResult), typeof(bool))]
public sealed class TestConvolutionEqualityCommand : ComparisonCmdlet
{
    [
        Parameter(ParameterSetName = ByName, Position = 0),
        Parameter(ParameterSetName = Direct),
        ValidateNotNullOrEmpty,
        ArgumentCompleter(typeof(ColumnCompleter))
    ]
    public string[]? Left { get; set; }

    [
        Parameter(ParameterSetName = ByName, Position = 1),
        Parameter(ParameterSetName = Direct),
        ValidateNotNullOrEmpty,
        ArgumentCompleter(typeof(ColumnCompleter))
    ]
    public string[]? Right { get; set; }

    [Parameter(ParameterSetName = Direct, Mandatory = true), AllowNull, AllowEmptyCollection, AllowEmptyString]
    public object? ReferenceSample { get; set; }

    [Parameter(ParameterSetName = ByName), AllowNull]
    public object? Baseline { get; set; }

    private protected override void Begin()
    {
        if (
            !IsGiven(nameof(Sample))
            && (IsGiven(nameof(Baseline)) ? Left is null && Right is not null : Left is null || Right is null)
        )
            throw ErrorRecords.InvalidParameter(
                "Name both sides, as in -Left Dns, Connect -Right Total. To compare with earlier samples give -Baseline, and for arrays of values -Sample."
            );
        ReadMethods();
        BeginInput([Left, IsGiven(nameof(Baseline)) ? Right ?? Left : Right]);
    }

    private protected override void End() =>
        WriteResults(() =>
        {
            var groups = IsGiven(nameof(Baseline))
                ? BaselineSides.Of(Input.ReadPiped(), Input.ReadBaseline(Paths.FileOrData(this, Baseline)), Left, Right)
                : Input.ReadSides(ReferenceSample);
            TestGroups(groups, group =>
            {
                var sides = group.Bind();
                return options => ConvolutionTest.Equality(sides[0], sides[1], options);
            });
        });
}
