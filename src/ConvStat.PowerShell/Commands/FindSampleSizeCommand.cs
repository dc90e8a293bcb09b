using System.Management.Automation;
using ConvStat.Simulation;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.Find, "SampleSize")]
[OutputType(typeof(SampleSizeResult))]
public sealed class FindSampleSizeCommand() : SimulationCmdlet(replicates: 20_000)
{
    [Parameter]
    public double Power { get; set; } = 0.8;

    private protected override void Begin()
    {
        base.Begin();
        if (Arguments.Share(Power, nameof(Power), "0.8") <= Alpha)
            throw ErrorRecords.InvalidParameter(
                "-Power is no more than -Alpha, which false alarms alone would reach. Give a higher power, such as 0.8."
            );
    }

    private protected override void Simulate(PowerScenario scenario)
    {
        SampleSizeSearch.CheckNullIsFalse(scenario);
        foreach (var test in Options.TestsFor(scenario))
            TryItem(null, scenario, () => WriteObject(SampleSizeSearch.Find(scenario, test, Power, Options, Control)));
    }
}
