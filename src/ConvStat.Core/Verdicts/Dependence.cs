using ConvStat.Convolution;
using ConvStat.Methods;

namespace ConvStat.Verdicts;

/// <summary>The words for sub-independence, where the means always agree.</summary>
internal static class Dependence
{
    public static string Describe(TupleComparison tuples, TestMethod method)
    {
        if (method.TestsFullIndependence)
            return "The variables depend on each other, which may or may not affect their sum.";
        double ratio = Math.Sqrt(tuples.Observed.Variance / tuples.Model.Variance);
        return "The variables depend on each other in a way that changes their sum."
            + (
                Math.Abs(ratio - 1) < 0.02 ? ""
                : ratio > 1
                    ? $" Its spread is {TextFormat.Percent(ratio - 1)} wider than that of independent terms: they tend to rise together."
                : $" Its spread is {TextFormat.Percent(1 - ratio)} narrower than that of independent terms: one tends to make up for another."
            );
    }
}
