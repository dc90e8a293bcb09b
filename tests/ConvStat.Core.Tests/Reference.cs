using System.Text.Json;
using System.Text.Json.Nodes;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.Tests;

/// <summary>The expected values of an independent implementation, and the tolerances that go with them.</summary>
internal static class Reference
{
    private static readonly JsonNode Cases = Load("cases.json");

    public static JsonNode Load(string file) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, file)));

    public static JsonNode Verdicts { get; } = Load("verdicts.json");

    public static TheoryData<int> Indexes(string section) => [.. Enumerable.Range(0, Cases[section].AsArray().Count)];

    public static JsonNode Case(string section, int index) => Cases[section][index];

    public static T As<T>(this JsonNode node) =>
        node is null ? default : node.Deserialize<T>(JsonSerializerOptions.Web);

    /// <summary>Tests a case's left side against its right side, or else against its expected distribution.</summary>
    public static ConvolutionTestResult Run(
        JsonNode reference,
        TestOptions options,
        Func<JsonNode, SideModel> side = null
    )
    {
        side ??= counts => Sum(counts.As<long[][]>());
        return reference["right"] is { } right
            ? ConvolutionTest.Equality(side(reference["left"]), side(right), options)
            : ConvolutionTest.Fit(side(reference["left"]), Known(reference["expected"].As<double[]>()), false, options);
    }

    public static void MatchesGap(JsonNode expected, ConvolutionTestResult result)
    {
        Close(expected["gap"].As<double>(), result.Gap.Value, 1e-7, 1e-9);
        Close(expected["lower"].As<double>(), result.GapLower.Value, 1e-7, 1e-9);
        Close(expected["upper"].As<double>(), result.GapUpper.Value, 1e-7, 1e-9);
    }

    public static void Matches(JsonNode expected, ConvolutionTestResult result)
    {
        var test = result.Data.OfDistributions;
        Close(expected["statistic"].As<double?>() ?? double.PositiveInfinity, test.Value, 1e-7, 1e-9);
        Close(expected["df"].As<double>(), test.DegreesOfFreedom, 1e-7, 1e-9);
        Close(expected["p"].As<double>(), test.PValue, 1e-6, 1e-300);
    }
}
