using ConvStat.Convolution;
using ConvStat.Numerics;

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
                Array.ConvertAll(design.Ranks, rank => rank ?? whitening.Length)
            );
    }

    private static ConvStatException NeedsTruth() =>
        new(ErrorId.InvalidParameter, "Oracle needs the true distributions, which only a simulation has. Use Wald.");

    /// <param name="rows">They whiten a difference over the grid by the true covariance.</param>
    internal sealed class Simulated(double[][] rows, int[] ranks) : ISimulatedMethod
    {
        public double[][] Rows => rows;

        public int[] Ranks => ranks;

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
    }
}
