using System.Management.Automation;
using ConvStat.Methods;
using ConvStat.PowerShell.Input;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "SubIndependence", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionTestResult), typeof(bool))]
public sealed class TestSubIndependenceCommand : TestCmdlet
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty]
    public string[]? Sum { get; set; }

    [Parameter, ValidateRange(1, int.MaxValue)]
    public int Permutations { get; set; }

    [Parameter]
    public SwitchParameter AsPublished { get; set; }

    private protected override string[]?[] SideTexts => [Sum];

    private protected override bool KeepsTuples => true;

    private protected override bool ImpliesWald => AsPublished;

    private protected override void Begin()
    {
        base.Begin();
        if (AsPublished && Methods.All(options => options.Method != MethodCatalog.Wald))
            throw ErrorRecords.InvalidParameter(
                "-AsPublished is a form of the Wald test. Add Wald to -Method, or leave -AsPublished out."
            );
    }

    private protected override IEnumerable<GroupTest> Tests()
    {
        var data = ReadTuples();
        if (
            data.Groups.TrueForAll(group => group.Joints.Count == 0)
            && data.Groups.Exists(group => group.Samples.Count > 0)
        )
            throw DataGroup.NeedsTuples();
        var sum = SideSource.Parse(Sum, data.VariableNames);
        return data.Groups.Select(group => new GroupTest(group.Label, () =>
        {
            var tuples = group.Tuples(sum);
            return options =>
                SubIndependenceTest.Run(
                    tuples,
                    sum,
                    options with
                    {
                        Permutations = Permutations,
                        AsPublished = AsPublished,
                    }
                );
        }));
    }
}
