namespace ConvStat.Methods;

/// <summary>The warnings that several methods give.</summary>
internal static class MethodWarnings
{
    public const string UseDefault = "The default method, Regularized, is safer here.";

    /// <param name="isThin">Whether some cell expects fewer than one observation.</param>
    public static IEnumerable<string> ForThinCell(TestMethod method, bool isThin) =>
        isThin ? [$"A cell expects fewer than one observation, so {method}'s p-value is unreliable. {UseDefault}"] : [];
}
