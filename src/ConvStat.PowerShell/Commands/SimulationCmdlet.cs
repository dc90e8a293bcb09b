using System.Management.Automation;
using ConvStat.Hypotheses;
using ConvStat.PowerShell.Binding;
using ConvStat.Simulation;

namespace ConvStat.PowerShell.Commands;

/// <summary>A cmdlet that simulates each scenario as it arrives.</summary>
public abstract class SimulationCmdlet : ConvStatCmdlet
{
    private long count;

    private protected SimulationCmdlet(long replicates) => Replicates = replicates;

    [Parameter(Position = 0, Mandatory = true, ValueFromPipeline = true), Alias("InputObject"), StoredScenarios]
    public PowerScenario[] Scenario { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, ValidateSet("Fit", "Equality")]
    public string[]? Test { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ValidateSet("Regularized", "Wald", "Pearson", "Oracle", "Mean")]
    public string[]? Method { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ValidateRange(1, Limits.Points)]
    public int[]? Rank { get; set; }

    [Parameter]
    public double Alpha { get; set; } = 0.05;

    [Parameter, ValidateRange(1L, Limits.SimulatedSize)]
    public long Replicates { get; set; }

    [Parameter]
    public long Seed { get; set; }

    [Parameter]
    public SwitchParameter Unordered { get; set; }

    [Parameter, ValidateRange(1, int.MaxValue)]
    public int ThrottleLimit { get; set; } = int.MaxValue;

    private protected SimulationOptions Options { get; set; } = new();

    private protected abstract void Simulate(PowerScenario scenario);

    private protected override void Begin() =>
        Options = new()
        {
            Tests = Arguments.Choices<TestKind>(Test ?? []),
            Methods = Arguments.Methods(Method, Rank is not null),
            Ranks = [.. (Rank ?? []).Distinct()],
            Alpha = ReadAlpha(Alpha),
            Replicates = Replicates,
            Seed = IsGiven(nameof(Seed)) ? Seed : Guid.NewGuid().GetHashCode() & int.MaxValue,
            Unordered = Unordered,
            Threads = ThrottleLimit,
        };

    private protected sealed override void Process()
    {
        foreach (var scenario in Scenario)
        {
            Status = $"Scenario {TextFormat.Of(++count)}: {scenario.Name}";
            TryItem(null, scenario, () => Simulate(scenario));
        }
    }
}
