using ConvStat.Convolution;

namespace ConvStat.Methods;

/// <summary>Tests nothing. The bounds of a side of ranges need only their cumulative shares, and the jackknife of those.</summary>
internal sealed class BoundsMethod(TestMethod chosen) : TestMethod
{
    public override string Name => chosen.Name;

    public override bool UsesBlocks => true;

    public override MethodResult Test(Comparison comparison, TestOptions options)
    {
        comparison.UsePooledCells(comparison.LeftPoints, PoolingRule.Even);
        return new(TestStatistic.NothingToTest, new([]), [])
        {
            Jackknife = comparison.Noise is { } noise ? new(comparison, noise) : null,
        };
    }

    public override MethodResult Test(TupleComparison tuples, TestOptions options) => throw new NotSupportedException();

    public override ISimulatedMethod Prepare(SimulatedDesign design, JobControl control) =>
        throw new NotSupportedException();
}
