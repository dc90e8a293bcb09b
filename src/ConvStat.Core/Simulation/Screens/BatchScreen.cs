using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Simulation.Screens;

/// <summary>Loads a batch into vector lanes, and has each method's screen settle the replicates that are clear.</summary>
internal sealed unsafe class BatchScreen : IDisposable
{
    /// <summary>Lanes convolve directly, and on longer grids the plain tests' FFT is faster.</summary>
    private const int MostPoints = 4096;

    private readonly LaneMemory memory = new();
    private readonly List<(LaneSide Lanes, int FirstVariable)> sides = [];
    private readonly List<(int First, ReplicateScreen Settle, ScreenResult[] Results)> screens = [];

    public BatchScreen(SimulationPlan plan)
    {
        int points = plan.Scenario.Grid.Length;

        // The screens' error bounds were checked for these levels and sizes. Lanes take eight times a grid's memory.
        if (
            points < 2
            || points > MostPoints
            || (long)points * plan.Variables.Count > 16 * MostPoints
            || plan.Options.Alpha is < 1e-6 or > 0.5
            || plan.Variables.Any(variable => variable.Truth.Size > 1e12)
        )
            return;

        var expected = LaneSide.Known(plan.Expected, points, memory);
        foreach (var test in plan.Planned)
        {
            var pair = new LanePair(LanesOf(test.Left), test.Right is null ? expected : LanesOf(test.Right), test.Grid);
            if (ScreenCatalog.Create(test.Method, test.Design, pair, memory) is { } screen)
                screens.Add((test.First, screen, new ScreenResult[test.Count]));
        }

        LaneSide LanesOf(DrawnSide drawn)
        {
            if (!sides.Exists(side => side.FirstVariable == drawn.FirstVariable))
                sides.Add((new(drawn.Truth, points, memory), drawn.FirstVariable));
            return sides.Find(side => side.FirstVariable == drawn.FirstVariable).Lanes;
        }
    }

    /// <summary>Sets, for each test, a bit for each replicate that is rejected and for each that is settled.</summary>
    [MethodImpl(Jit.Hot)]
    public void Settle(Batch batch, int[] rejected, int[] settled)
    {
        int allLanes = (1 << Lanes.Count) - 1;
        for (int replicate = 0; replicate < Batch.Size && screens.Count > 0; replicate += Lanes.Count)
        {
            foreach (var (side, firstVariable) in sides)
                side.Load(batch.Counts, firstVariable, replicate, Batch.Size);
            foreach (var (first, settle, results) in screens)
            {
                settle(results);
                for (int i = 0; i < results.Length; i++)
                {
                    rejected[first + i] |= (results[i].Rejected & allLanes) << replicate;
                    settled[first + i] |= (results[i].Settled & allLanes) << replicate;
                }
            }
        }
    }

    public void Dispose() => memory.Dispose();
}
