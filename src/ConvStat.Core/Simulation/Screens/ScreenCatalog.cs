using ConvStat.Methods;
using ConvStat.Methods.Pearson;
using ConvStat.Methods.Regularized;
using ConvStat.Methods.Wald;
using ConvStat.Numerics;

namespace ConvStat.Simulation.Screens;

/// <summary>The screen of each method.</summary>
internal static class ScreenCatalog
{
    /// <param name="pair">Refilled with several replicates before each call of the screen.</param>
    /// <returns>Null where the method has no screen for this design.</returns>
    public static ReplicateScreen? Create(
        ISimulatedMethod method,
        SimulatedDesign design,
        LanePair pair,
        LaneMemory memory
    ) =>
        method switch
        {
            RegularizedMethod.Simulated => new RegularizedScreen(
                pair,
                !design.Unordered,
                CriticalValues.For(design.Alpha),
                memory
            ).Settle,
            WaldMethod.Simulated when pair.Points <= CriticalValues.MostDegrees => new WaldScreen(
                pair,
                design.Ranks,
                CriticalValues.For(design.Alpha),
                memory
            ).Settle,
            PearsonMethod.Simulated => new PearsonScreen(
                pair,
                CriticalValues.For(design.Alpha),
                Math.Max(2, design.LeastFilledCells),
                pair.Grid.IsInfinite && !design.Unordered
                    ? PearsonStatistic.Ends(design.Truth().RightPoints, pair.Sizes.Left)
                    : (0, pair.Grid.Last)
            ).Settle,
            // The test of the means runs on the counts afterwards, and only ever adds rejections.
            MeanMethod.Simulated => results => results[0] = new(Rejected: 0, Settled: ~0),
            OracleMethod.Simulated oracle => new OracleScreen(pair, oracle, design.Alpha).Settle,
            _ => null,
        };
}
