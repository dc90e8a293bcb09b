using ConvStat.Convolution;

namespace ConvStat.Methods;

/// <summary>
/// Tests the means alone. That needs no cells, so the criterion of the means gives the p-value, and the default method
/// only supplies the cells and their errors for display.
/// </summary>
internal sealed class MeanMethod : TestMethod
{
    public override string Name => "Mean";

    public override bool PoolsCells => true;

    public override bool UsesBlocks => true;

    public override MethodResult Test(Comparison comparison, TestOptions options) =>
        MethodCatalog.Regularized.Test(comparison, options) with
        {
            Warnings = [],
        };

    public override MethodResult Test(TupleComparison tuples, TestOptions options) => throw CannotTestDependence();

    public static ConvStatException CannotTestDependence() =>
        new(
            ErrorId.InvalidParameter,
            "Dependence never changes the mean of a sum, so -Method Mean cannot test sub-independence. Leave -Method out."
        );

    public override ISimulatedMethod Prepare(SimulatedDesign design, JobControl control) => new Simulated();

    /// <summary>The simulation tests the means on the counts themselves, so nothing is rejected here.</summary>
    internal sealed class Simulated : ISimulatedMethod
    {
        public ReplicateTest CreateTest(Comparison comparison) => pValues => pValues[0] = 1;
    }
}
