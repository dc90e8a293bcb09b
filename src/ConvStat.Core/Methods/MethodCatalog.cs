using ConvStat.Methods.Pearson;
using ConvStat.Methods.Regularized;
using ConvStat.Methods.Wald;

namespace ConvStat.Methods;

/// <summary>Every method, by name.</summary>
internal static class MethodCatalog
{
    public static TestMethod Regularized { get; } = new RegularizedMethod();

    public static TestMethod Wald { get; } = new WaldMethod();

    public static TestMethod Pearson { get; } = new PearsonMethod();

    public static TestMethod Oracle { get; } = new OracleMethod();

    public static TestMethod Mean { get; } = new MeanMethod();

    public static IReadOnlyList<TestMethod> All { get; } = [Regularized, Wald, Pearson, Oracle, Mean];

    public static TestMethod Named(string name) =>
        All.FirstOrDefault(method => Names.Same(method.Name, name))
        ?? throw new ConvStatException(
            ErrorId.InvalidParameter,
            $"There is no method {TextFormat.Quote(name)}. Give one of: {TextFormat.List(All.Select(method => method.Name))}."
        );
}
