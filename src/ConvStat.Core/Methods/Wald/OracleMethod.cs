using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Methods.Wald;

/// <summary>The paper's Z: Wald with the true covariance, which only a simulation has.</summary>
internal sealed class OracleMethod : TestMethod
{
    public override string Name => "Oracle";

    public override bool HasRank => true;

    public override MethodResult Test(Comparison comparison, TestOptions options) => throw NeedsTruth();

    public override MethodResult Test(TupleComparison tuples, TestOptions options) => throw NeedsTruth();

    public override ISimulatedMethod Prepare(SimulatedDesign design, JobControl control)
    {
        var truth = design.Truth();
        truth.UseReachableCells();
        truth.EstimateCovariance();
        int[] cellOf = truth.Cells.CellOf.ToArray();
        double[][] whitening = new WaldForm(control).Whitening(truth.Covariance, truth.Sizes.RoundingNoise);

        // Where the true covariance is zero so is every replicate's, and Oracle falls back as Wald does.
        return whitening.Length == 0
            ? new WaldMethod().Prepare(design, control)
            : new Simulated(
                Array.ConvertAll(whitening, row => Array.ConvertAll(cellOf, cell => row[cell])),
                Array.ConvertAll(design.Ranks, rank => rank ?? whitening.Length),
                design.Alpha
            );
    }

    private static ConvStatException NeedsTruth() =>
        new(ErrorId.InvalidParameter, "Oracle needs the true distributions, which only a simulation has. Use Wald.");

    /// <param name="rows">They whiten a difference over the grid by the true covariance.</param>
    private sealed unsafe class Simulated(double[][] rows, int[] ranks, double alpha) : ISimulatedMethod
    {
        private readonly double[] criticalAtRanks = Array.ConvertAll(ranks, rank => ChiSquare.Critical(alpha, rank));

        public ReplicateTest CreateTest(Comparison comparison) =>
            pValues =>
            {
                for (int i = 0; i < ranks.Length; i++)
                {
                    double statistic = 0;
                    for (int j = 0; j < Math.Min(ranks[i], rows.Length); j++)
                    {
                        double coordinate =
                            Vectors.Dot(rows[j], comparison.LeftPoints) - Vectors.Dot(rows[j], comparison.RightPoints);
                        statistic += coordinate * coordinate;
                    }
                    pValues[i] = ChiSquare.Tail(statistic, ranks[i]);
                }
            };

        public ReplicateScreen CreateScreen(LanePair pair, LaneMemory memory) =>
            [MethodImpl(Vectors.Hot)]
            (results) =>
            {
                Lanes* left = pair.Left.Points,
                    right = pair.Right.Points;
                for (int i = 0; i < ranks.Length; i++)
                {
                    var sum = Lanes.Zero;
                    for (int j = 0; j < ranks[i] && j < rows.Length; j++)
                    {
                        double[] row = rows[j];
                        var coordinate = Lanes.Zero;
                        for (int c = 0; c < row.Length; c++)
                            coordinate += (left[c] - right[c]) * row[c];
                        sum += coordinate * coordinate;
                    }
                    results[i] = ScreenResult.Against(sum, All(criticalAtRanks[i])).Where(pair.WithinOpenEnd());
                }
            };
    }
}
