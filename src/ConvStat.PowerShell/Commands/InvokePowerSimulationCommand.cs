using System.Management.Automation;
using System.Management.Automation.Runspaces;
using ConvStat.PowerShell.Remoting;
using ConvStat.Simulation;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "PowerSimulation")]
[OutputType(typeof(PowerResult))]
public sealed class InvokePowerSimulationCommand() : SimulationCmdlet(replicates: 100_000)
{
    private SessionPool? pool;

    [Parameter]
    public SwitchParameter Exact { get; set; }

    [Parameter]
    public SwitchParameter AsPublished { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public PSSession[]? Session { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        Options = Options with { Exact = Exact, AsPublished = AsPublished };
        if (Session is null)
            return;
        if (Exact)
            throw ErrorRecords.InvalidParameter(
                "-Exact has no replicates to spread over sessions. Leave -Exact or -Session out."
            );
        pool = new(Session, WriteWarning, Control);
        pool.Connect(MyInvocation.MyCommand.Module.Version);
    }

    private protected override void Simulate(PowerScenario scenario) =>
        WriteObject(
            pool?.Run(scenario, Options) ?? PowerSimulation.Run(scenario, Options, Control),
            enumerateCollection: true
        );
}
