using ConvStat.Hypotheses;
using ConvStat.Methods;

namespace ConvStat.Results;

/// <summary>What a test found, before its p-value is adjusted for other groups.</summary>
internal sealed record TestResultData(
    TestKind Test,
    TestMethod Method,
    string Hypothesis,
    string? Group,
    double Alpha,
    TestStatistic Statistic
)
{
    public double MeanDifference { get; init; }

    public required ValueList<string> Variables { get; init; }

    public required ValueList<long> SampleSizes { get; init; }

    public long Discarded { get; init; }

    public long Missing { get; init; }

    public required ValueList<ComparisonCell> Cells { get; init; }

    public required ValueList<string> Warnings { get; init; }
}
