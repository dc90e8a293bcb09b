using ConvStat.Hypotheses;
using ConvStat.Methods;

namespace ConvStat.Simulation;

/// <summary>One test by one method, and for Wald and Oracle at one rank.</summary>
internal readonly record struct SimulatedTest(TestKind Test, TestMethod Method, int? Rank = null);

/// <summary>What the results of one scenario have in common.</summary>
internal sealed record ScenarioSummary(
    string Name,
    PaperModel? Model,
    ValueList<long> LeftSize,
    ValueList<long> RightSize,
    bool NullIsTrue,
    double Alpha,
    long? Seed
);

/// <summary>The settings of a simulation.</summary>
internal sealed record SimulationOptions
{
    /// <summary>None means those that apply to the scenario.</summary>
    public IReadOnlyList<TestKind> Tests { get; init; } = [];

    public IReadOnlyList<TestMethod> Methods { get; init; } = [MethodCatalog.Regularized];

    /// <summary>For Wald and Oracle. None means the numeric rank.</summary>
    public IReadOnlyList<int> Ranks { get; init; } = [];

    public double Alpha { get; init; } = 0.05;

    public long Replicates { get; init; } = 100_000;

    public long Seed { get; init; }

    public bool Exact { get; init; }

    /// <inheritdoc cref="TestOptions.Unordered"/>
    public bool Unordered { get; init; }

    /// <summary>Count an Equality table with an empty column as not rejected, as the authors' simulation does.</summary>
    public bool AsPublished { get; init; }

    public int Threads { get; init; } = int.MaxValue;

    public SimulatedTest[] TestsFor(PowerScenario scenario)
    {
        bool sampled = scenario.RightSize.Count > 0;
        if (!sampled && Tests.Contains(TestKind.Equality))
            throw new ConvStatException(
                ErrorId.InvalidScenario,
                $"An Equality test samples both sides, and '{scenario.Name}' has no right sizes. Give New-PowerScenario -RightSize, or use -Test Fit."
            );
        IEnumerable<TestKind> tests =
            Tests.Count > 0 ? Tests
            : sampled ? [TestKind.Fit, TestKind.Equality]
            : [TestKind.Fit];
        return
        [
            .. from test in tests
            from method in Methods
            from rank in method.HasRank && Ranks.Count > 0 ? Ranks.Cast<int?>() : [null]
            select new SimulatedTest(test, method, rank),
        ];
    }
}
