using System.Text.Json;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Wald;
using ConvStat.Numerics;
using ConvStat.Rank;
using ConvStat.Simulation;

namespace ConvStat.Calibration;

/// <summary>One design of calibration.json or everyday.json, and its rejection rates at alpha 0.05.</summary>
/// <param name="Name">The family, the sizes and the fault, set off by commas.</param>
internal sealed record Design(
    string Name,
    string Test,
    bool NullIsTrue,
    double[][] Left,
    long[] LeftSize,
    double[][] Right,
    long[]? RightSize,
    JsonElement ApproximateRate
)
{
    private const int Replicates = 20_000;

    public string Family => Name[..Name.LastIndexOf(',')];

    public string Fault => Name[(Name.LastIndexOf(',') + 2)..];

    public static Design[] Load(string file) =>
        JsonSerializer.Deserialize<Design[]>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, file)),
            JsonSerializerOptions.Web
        )!;

    public PowerScenario Scenario() => new(Name, Side(Left), Side(Right), LeftSize, RightSize ?? []);

    public double Rate(TestMethod method, bool unordered = false) =>
        PowerSimulation
            .Run(Scenario(), Options(method) with { Unordered = unordered }, JobControl.None)[0]
            .RejectionRate;

    /// <summary>Wald's rate where each replicate is tested at the rank that is suggested for its own data.</summary>
    public double RateAtSuggestedRank()
    {
        var (scenario, options) = (Scenario(), Options(MethodCatalog.Wald));
        var plan = new SimulationPlan(scenario, options.TestsFor(scenario), options, JobControl.None);
        var (run, batch, streams) = (new SampledRun(plan), new Batch(plan), new RandomStream[plan.Variables.Count]);
        var comparison = plan.Compare(plan.Planned[0], JobControl.None);
        var wald = new WaldStatistic(comparison);
        double size = comparison.Sizes.Smallest,
            rejected = 0;
        run.Start(0, streams);
        for (int i = 0; i < Replicates; i++)
        {
            if (i % Batch.Size == 0)
                run.Draw(streams, batch);
            batch.Load(i % Batch.Size, comparison, plan.Planned[0]);
            wald.Decompose();
            double[] eigenvalues = wald.Form.Eigenvalues[..wald.Form.NumericRank].ToArray();
            Vectors.Scale(eigenvalues, size);
            rejected += wald.Test(SuggestedRank.For(eigenvalues, size)).PValue < options.Alpha ? 1 : 0;
        }
        return rejected / Replicates;
    }

    private static DiscreteDistribution[] Side(double[][] variables) =>
        [
            .. variables.Select(weights =>
                DiscreteDistribution.FromTable(
                    weights.Select((weight, value) => ((decimal)value, weight)),
                    anyTotal: true
                )
            ),
        ];

    private SimulationOptions Options(TestMethod method) =>
        new()
        {
            Tests = [Enum.Parse<TestKind>(Test)],
            Methods = [method],
            Replicates = Replicates,
            Seed = 1,
        };
}
