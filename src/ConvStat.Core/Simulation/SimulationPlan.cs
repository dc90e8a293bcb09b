using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Sides;

namespace ConvStat.Simulation;

/// <summary>A sample that each replicate draws.</summary>
/// <param name="Stream">Names its random stream, so that its draws do not depend on what else is drawn.</param>
internal sealed record DrawnVariable(Addend Truth, int Stream);

/// <summary>A side whose variables stand in a row among those that are drawn.</summary>
internal sealed record DrawnSide(Side Truth, int FirstVariable);

/// <summary>One test by one method, at each of its ranks, and the samples that it reads.</summary>
/// <param name="First">Where its verdicts begin among those of the plan.</param>
/// <param name="Right">Null in a Fit, whose right side is known.</param>
internal sealed record PlannedTest(
    int First,
    int Count,
    ISimulatedMethod Method,
    SimulatedDesign Design,
    Grid Grid,
    DrawnSide Left,
    DrawnSide? Right
);

/// <summary>What the threads of a simulation share: the samples to draw and the tests to run on them.</summary>
internal sealed class SimulationPlan
{
    /// <summary>More than the streams of any one block of replicates.</summary>
    public const int StreamsPerBlock = 4 * Limits.Variables;

    private readonly List<DrawnVariable> variables = [];
    private readonly Dictionary<int, DrawnSide> sidesByStream = [];

    /// <param name="tests">Those of the same test and method stand together.</param>
    public SimulationPlan(PowerScenario scenario, SimulatedTest[] tests, SimulationOptions options, JobControl control)
    {
        Scenario = scenario;
        Tests = tests;
        Options = options;
        var truth = scenario.Truth(control);
        if (tests.Any(test => !test.Method.PoolsCells))
            truth.UseReachableCells();
        Expected = new(0, [Addend.FromPoints(truth.RightPoints, 0)]);

        // A Fit honours the open end of an infinite family, as the test does.
        var fitGrid = scenario.Right is [{ OpenEnded: true }]
            ? scenario.Grid with
            {
                OpenEnd = scenario.RightSide.Offset + scenario.RightSide.Length - 1,
                IsInfinite = true,
            }
            : scenario.Grid;
        Planned = [.. tests.GroupBy(test => (test.Test, test.Method), (_, ranked) => Plan([.. ranked]))];

        PlannedTest Plan(SimulatedTest[] ranked)
        {
            var method = ranked[0].Method;
            bool isFit = ranked[0].Test == TestKind.Fit;
            var grid = isFit ? fitGrid : scenario.Grid;
            var design = new SimulatedDesign(options.Alpha, Array.ConvertAll(ranked, test => test.Rank), () =>
                new(grid, scenario.LeftSide, isFit ? Expected : scenario.RightSide, control.Silent)
            )
            {
                LeastFilledCells = options.AsPublished && !isFit ? truth.ReachablePoints() : 0,
                Unordered = options.Unordered,
            };
            return new(
                Array.IndexOf(tests, ranked[0]),
                ranked.Length,
                method.Prepare(design, control),
                design,
                grid,
                Draw(method, scenario.LeftSide, truth.LeftPoints, 0),
                isFit ? null : Draw(method, scenario.RightSide, truth.RightPoints, Limits.Variables)
            );
        }
    }

    public PowerScenario Scenario { get; }

    public SimulatedTest[] Tests { get; }

    public PlannedTest[] Planned { get; }

    public SimulationOptions Options { get; }

    public IReadOnlyList<DrawnVariable> Variables => variables;

    /// <summary>The right side's true distribution, as a known side.</summary>
    public Side Expected { get; }

    /// <summary>A workspace that <see cref="Batch.Load"/> can refill with the replicates of a test.</summary>
    public Comparison Compare(PlannedTest test, JobControl control) =>
        new(test.Grid, test.Left.Truth.Copy(), test.Right?.Truth.Copy() ?? Expected, control);

    private DrawnSide Draw(TestMethod method, Side side, double[] points, int firstStream)
    {
        // Randomly paired sums are a sample from the true convolution, so they are drawn from it directly.
        if (method.PairsObservations && side.Addends.Length > 1)
            (side, firstStream) = (
                new(0, [Addend.FromPoints(points, side.SmallestSize)]),
                firstStream + 2 * Limits.Variables
            );
        if (!sidesByStream.TryGetValue(firstStream, out var drawn))
        {
            sidesByStream[firstStream] = drawn = new(side, variables.Count);
            variables.AddRange(side.Addends.Select((addend, i) => new DrawnVariable(addend, firstStream + i)));
        }
        return drawn;
    }
}
