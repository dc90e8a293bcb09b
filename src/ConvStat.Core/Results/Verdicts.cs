using ConvStat.Hypotheses;
using ConvStat.Methods;

namespace ConvStat.Results;

/// <summary>A result in words that someone who is not a statistician can act on.</summary>
internal static class Verdicts
{
    public static string Headline(ConvolutionTestResult result) =>
        !result.Rejected ? "no evidence of a difference"
        : result.Test == nameof(TestKind.SubIndependence) ? "the terms are dependent"
        : "the sides differ";

    /// <summary>What to call the two sides of a result.</summary>
    public static (string Left, string Right) SideNames(ConvolutionTestResult result)
    {
        if (result.Test == nameof(TestKind.SubIndependence))
            return ("the sum of independent terms", "the observed sum");
        string[] sides = result.Hypothesis.Split([" ~ "], StringSplitOptions.None);
        return (
            sides.Length == 2 ? sides[0] : "the left side",
            result.Test == nameof(TestKind.Fit) ? "the expected distribution"
            : sides.Length == 2 ? sides[1]
            : "the right side"
        );
    }

    /// <summary>The cells that differ, the clearest difference first.</summary>
    public static IEnumerable<ComparisonCell> ByDifference(ConvolutionTestResult result) =>
        result
            .Cells.Where(cell => Math.Abs(cell.Left - cell.Right) > 1e-12)
            .OrderByDescending(cell => Math.Abs(cell.Residual))
            .ThenBy(cell => cell.Right);

    public static string Describe(ConvolutionTestResult result)
    {
        var (left, right) = SideNames(result);
        string p = result.AdjustedPValue < 1e-300 ? "p < 1e-300" : $"p = {TextFormat.Number(result.AdjustedPValue, 3)}";
        if (result.AdjustedPValue != result.PValue)
            p += ", adjusted for the other groups";
        bool dependence = result.Test == nameof(TestKind.SubIndependence);
        if (!result.Rejected)
            return $"There is no evidence of a difference between {left} and {right} ({p}). A difference too small for these samples to show remains possible.";

        string verdict = dependence
            ? MethodCatalog.Named(result.Method).TestsFullIndependence
                ? $"The variables depend on each other ({p}), which may or may not affect their sum."
                : $"The variables depend on each other in a way that changes their sum ({p})."
            : $"The data show a difference between {left} and {right} ({p}).";
        if (Math.Abs(result.MeanDifference) > 1e-12)
            verdict +=
                $" On average {left} is {TextFormat.Number(Math.Abs(result.MeanDifference), 3)} {(result.MeanDifference > 0 ? "higher" : "lower")}.";
        if (ByDifference(result).FirstOrDefault() is { } cell)
            verdict +=
                $" The clearest gap is at {cell.Label}: {TextFormat.Percent(cell.Left)} for {left}, {TextFormat.Percent(cell.Right)} for {right}.";
        return verdict;
    }
}
