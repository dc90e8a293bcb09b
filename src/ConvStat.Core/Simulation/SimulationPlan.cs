using ConvStat.Hypotheses;
using ConvStat.Inference;

namespace ConvStat.Simulation;

/// <summary>A sample that each replicate draws.</summary>
/// <param name="Stream">Names its random stream, so that its draws do not depend on what else is drawn.</param>
internal sealed record Source(Addend Truth, int Stream);

/// <summary>What the threads of a simulation share: the samples to draw and the questions to ask of them.</summary>
internal sealed class SimulationPlan
{
    /// <summary>More than the streams of any one block of replicates.</summary>
    public const int StreamsPerBlock = 4 * Limits.Variables;

    private readonly List<Source> sources = [];

    public SimulationPlan(PowerScenario scenario, Question[] questions, SimulationOptions options, Work work)
    {
        Scenario = scenario;
        Questions = questions;
        Options = options;
        var truth = scenario.Truth(work);

        if (Asks(question => question.Method != Method.Regularized))
        {
            truth.UseReachableCells();
            ReachablePoints = truth.Cells.Count;
        }
        Expected = new(0, [Addend.FromPoints(truth.RightPoints, 0)]);
        FitGrid = scenario.Right is [{ OpenEnded: true }]
            ? scenario.Grid with
            {
                OpenEnd = scenario.RightSide.Offset + scenario.RightSide.Length - 1,
            }
            : scenario.Grid;

        if (Asks(question => question.Method != Method.Pearson))
            Left = Draw(scenario.LeftSide, 0);
        if (Asks(question => question.Method != Method.Pearson && question.Test == TestKind.Equality))
            Right = Draw(scenario.RightSide, Limits.Variables);
        if (Asks(question => question.Method == Method.Pearson))
            PairedLeft = Pair(scenario.LeftSide, truth.LeftPoints, Left, 0);
        if (Asks(question => question is { Method: Method.Pearson, Test: TestKind.Equality }))
            PairedRight = Pair(scenario.RightSide, truth.RightPoints, Right, Limits.Variables);

        Oracles = [Oracle(TestKind.Fit, work), Oracle(TestKind.Equality, work)];
    }

    public PowerScenario Scenario { get; }

    public Question[] Questions { get; }

    public SimulationOptions Options { get; }

    public IReadOnlyList<Source> Sources => sources;

    /// <summary>The right side's true distribution, as a known side.</summary>
    public Side Expected { get; }

    /// <summary>The grid with the open end of an infinite family, which a Fit honours as the test does.</summary>
    public Grid FitGrid { get; }

    /// <summary>The number of sums that either side can reach.</summary>
    public int ReachablePoints { get; }

    /// <summary>Each of these is null where no question needs it.</summary>
    public DrawnSide? Left { get; }

    public DrawnSide? Right { get; }

    public DrawnSide? PairedLeft { get; }

    public DrawnSide? PairedRight { get; }

    /// <summary>For each test, the rows that whiten a difference over the grid by the true covariance.</summary>
    public double[][][] Oracles { get; }

    public bool Asks(Func<Question, bool> condition) => Questions.Any(condition);

    /// <summary>A workspace for one test of the given sides. A Fit compares the left with the expected distribution.</summary>
    public Comparison Compare(TestKind test, Side left, Side? right, Work work) =>
        test == TestKind.Fit ? new(FitGrid, left, Expected, work) : new(Scenario.Grid, left, right!, work);

    private DrawnSide Draw(Side side, int firstStream)
    {
        var drawn = new DrawnSide(side, sources.Count);
        sources.AddRange(side.Addends.Select((addend, i) => new Source(addend, firstStream + i)));
        return drawn;
    }

    /// <summary>Randomly paired sums are a sample from the true convolution, so they are drawn from it directly.</summary>
    private DrawnSide Pair(Side side, double[] points, DrawnSide? drawn, int firstStream) =>
        side.Addends.Length == 1
            ? drawn ?? Draw(side, firstStream)
            : Draw(new(0, [Addend.FromPoints(points, side.SmallestSize)]), firstStream + 2 * Limits.Variables);

    private double[][] Oracle(TestKind test, Work work)
    {
        if (!Asks(question => question.Method == Method.Oracle && question.Test == test))
            return [];
        var truth = Compare(test, Scenario.LeftSide, Scenario.RightSide, work);
        truth.UseReachableCells();
        truth.EstimateCovariance();
        int[] cellOf = truth.Cells.CellOf.ToArray();
        return Array.ConvertAll(new WaldForm(work).Whitening(truth.Covariance, WaldStatistic.Noise(truth.Sizes)), row =>
            Array.ConvertAll(cellOf, cell => row[cell])
        );
    }
}

/// <summary>A side whose variables are consecutive sources.</summary>
internal sealed record DrawnSide(Side Truth, int FirstSource);
