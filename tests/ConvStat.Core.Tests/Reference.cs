using System.Text.Json;
using System.Text.Json.Nodes;

namespace ConvStat.Tests;

/// <summary>The expected values of an independent implementation, and the tolerances that go with them.</summary>
internal static class Reference
{
    private static readonly JsonNode Cases = Load("cases.json");

    public static JsonNode Load(string file) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, file)));

    public static TheoryData<int> Indexes(string section) => [.. Enumerable.Range(0, Cases[section].AsArray().Count)];

    public static JsonNode Case(string section, int index) => Cases[section][index];

    public static T As<T>(this JsonNode node) =>
        node is null ? default : node.Deserialize<T>(JsonSerializerOptions.Web);

    public static void Matches(JsonNode expected, ConvolutionTestResult result)
    {
        Close(expected["statistic"].As<double?>() ?? double.PositiveInfinity, result.Statistic, 1e-7, 1e-9);
        Close(expected["df"].As<double>(), result.DegreesOfFreedom, 1e-7, 1e-9);
        Close(expected["p"].As<double>(), result.PValue, 1e-6, 1e-300);
    }
}
