using System.Management.Automation;
using ConvStat.PowerShell.Binding;
using ConvStat.Simulation;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.New, "PowerScenario", DefaultParameterSetName = Design)]
[OutputType(typeof(PowerScenario))]
public sealed class NewPowerScenarioCommand : ConvStatCmdlet
{
    private const string Design = "Design";
    private const string Paper = "Paper";

    [Parameter(ParameterSetName = Design, Position = 0, Mandatory = true)]
    public object? Left { get; set; }

    [Parameter(ParameterSetName = Design, Position = 1, Mandatory = true)]
    public object? Right { get; set; }

    [Parameter(ParameterSetName = Design, Mandatory = true)]
    public long[] LeftSize { get; set; } = [];

    [Parameter(ParameterSetName = Design), ValidateNotNull]
    public long[] RightSize { get; set; } = [];

    [Parameter(ParameterSetName = Design)]
    public SwitchParameter Rescale { get; set; }

    [Parameter(ParameterSetName = Design), Parameter(ParameterSetName = Paper), ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    [Parameter(ParameterSetName = Paper, Mandatory = true)]
    public double[] P { get; set; } = [];

    [Parameter(ParameterSetName = Paper, Mandatory = true)]
    public double[] Q { get; set; } = [];

    [Parameter(ParameterSetName = Paper), ValidateNotNullOrEmpty]
    public double[] Rho { get; set; } = [0];

    [Parameter(ParameterSetName = Paper, Mandatory = true)]
    public long[] Size { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Figure), Mandatory = true), ValidateSet("1", "2", "3")]
    public int[] Figure { get; set; } = [];

    private protected override void End()
    {
        IEnumerable<PowerScenario> scenarios = ParameterSetName switch
        {
            Design =>
            [
                new(
                    Name,
                    new DistributionReader(nameof(Left), Rescale).Several(Left),
                    new DistributionReader(nameof(Right), Rescale).Several(Right),
                    LeftSize,
                    RightSize
                ),
            ],
            Paper => from p in P from q in Q from rho in Rho select new PaperModel(p, q, rho).Scenario(Size, Name),
            _ => Figure.SelectMany(PaperModel.Figure),
        };
        WriteObject(scenarios.ToList(), enumerateCollection: true);
    }
}
