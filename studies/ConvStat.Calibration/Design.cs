using System.Text.Json;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Wald;
using ConvStat.Numerics;
using ConvStat.Rank;
using ConvStat.Simulation;

namespace ConvStat.Calibration;

/// <summary>One design of calibration.json, and its rejection rates at alpha 0.05.</summary>
internal sealed record Design(
    string Name,
    string Test,
    bool NullIsTrue,
    double[][] Left,
    long[] LeftSize,
    double[][] Right,
    long[]? RightSize
)
{
    private const int Replicates = 20_000;

    private TestKind Kind => Enum.Parse<TestKind>(Test);

    public static Design[] Load() =>
        JsonSerializer.Deserialize<Design[]>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "calibration.json")),
            JsonSerializerOptions.Web
        )!;

    public double[] Rates(TestMethod[] methods) =>
        [.. PowerSimulation.Run(Scenario(), Options(methods), JobControl.None).Select(result => result.RejectionRate)];

    /// <summary>Wald's rates where each replicate is tested at the rank that a rule suggests for its own data.</summary>
    public double[] Rates(SuggestedRank[] rules)
    {
        var (scenario, options) = (Scenario(), Options([MethodCatalog.Wald]));
        var plan = new SimulationPlan(scenario, options.TestsFor(scenario), options, JobControl.None);
        var (run, batch, streams) = (new SampledRun(plan), new Batch(plan), new RandomStream[plan.Variables.Count]);
        var comparison = plan.Compare(plan.Planned[0], JobControl.None);
        var wald = new WaldStatistic(comparison);
        double size = comparison.Sizes.Smallest;
        var rates = new double[rules.Length];
        run.Start(0, streams);
        for (int i = 0; i < Replicates; i++)
        {
            if (i % Batch.Size == 0)
                run.Draw(streams, batch);
            batch.Load(i % Batch.Size, comparison, plan.Planned[0]);
            wald.Decompose();
            double[] eigenvalues = wald.Form.Eigenvalues[..wald.Form.NumericRank].ToArray();
            Vectors.Scale(eigenvalues, size);
            for (int r = 0; r < rules.Length; r++)
                rates[r] += wald.Test(rules[r].For(eigenvalues, size)).PValue < options.Alpha ? 1.0 / Replicates : 0;
        }
        return rates;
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

    private PowerScenario Scenario() => new(Name, Side(Left), Side(Right), LeftSize, RightSize ?? []);

    private SimulationOptions Options(TestMethod[] methods) =>
        new()
        {
            Tests = [Kind],
            Methods = methods,
            Replicates = Replicates,
            Seed = 1,
        };
}
