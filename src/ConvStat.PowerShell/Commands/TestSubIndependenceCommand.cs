using System.Management.Automation;
using ConvStat.Data.Datasets;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "SubIndependence", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionTestResult), typeof(bool))]
public sealed class TestSubIndependenceCommand : TestCmdlet
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Sum { get; set; }

    [Parameter, ValidateRange(1, int.MaxValue), Alias("P", "Pe", "Per")]
    public int Permutations { get; set; }

    [Parameter]
    public SwitchParameter AsPublished { get; set; }

    private protected override void Begin()
    {
        ReadMethods(
            new(AsPublished ? MethodCatalog.Wald : MethodCatalog.Regularized)
            {
                Permutations = Permutations,
                AsPublished = AsPublished,
            }
        );
        if (Array.Exists(Methods, options => options.OnlyMeans))
            throw MeanMethod.CannotTestDependence();
        if (AsPublished && Array.TrueForAll(Methods, options => options.Method != MethodCatalog.Wald))
            throw ErrorRecords.InvalidParameter(
                "-AsPublished is a form of the Wald test. Add Wald to -Method, or leave -AsPublished out."
            );
        BeginInput([Sum], keepsTuples: true);
    }

    private protected override void End() =>
        WriteResults(() =>
        {
            var data = Input.ReadTuples();
            if (
                data.Groups.TrueForAll(group => !group.Joints.Any()) && data.Groups.Exists(group => group.Samples.Any())
            )
                throw DataGroup.NeedsTuples();
            var sum = GroupSides.Parse(Sum, data.VariableNames, data.Advice);
            TestGroups(data.Groups.ConvertAll(group => new GroupSides(group.Label, () => group.Bind(sum))), group =>
            {
                var tuples = data.Find(group.Group)!.Tuples(sum);
                return options => SubIndependenceTest.Run(tuples, sum, options);
            });
        });
}
