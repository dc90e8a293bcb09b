using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.Tests.Verdicts;

/// <summary>Plants one difference for each phrase that a verdict can have.</summary>
public class PhraseTests
{
    private static readonly long[] Stage = Bell(20, 4),
        Total = Bell(40, Math.Sqrt(32));

    public static TheoryData<string, Func<ConvolutionTestResult>> Phrases =>
        new()
        {
            {
                "lower on average than X + X (4.89 to 5.11). The stages may overlap, or one may be counted twice.",
                () => OfLatencies([Stage, Stage], [Bell(35, Math.Sqrt(32))])
            },
            { "A change that touches most observations usually does this.", () => OfLatencies([Bell(25, 4)], [Stage]) },
            {
                "A change in occasional stalls, retries or timeouts usually does this.",
                () => OfLatencies([Plus(Stage, Bell(90, 9, 600))], [Stage])
            },
            {
                "A timeout or a cap on the total usually does this.",
                () => OfLatencies([Plus(Stage, Bell(90, 9, 600)), Stage], [Total])
            },
            {
                "varies less: its standard deviation is 4, against 5.66 for X + X. One stage may make up for another.",
                () => OfLatencies([Stage, Stage], [Bell(40, 4)])
            },
            { "A change in how mixed the conditions are", () => OfLatencies([Bell(40, 8)], [Total]) },
            {
                "The sides differ, in no one clear way. The gap is widest at",
                () =>
                    OfLatencies(
                        [
                            [.. Total.Select((count, i) => i % 2 * count)],
                        ],
                        [Total]
                    )
            },
            {
                "most often at 2: 20% of its sums are impossible. Check the distribution's range.",
                () =>
                    Fit(
                        [
                            [40, 40, 20],
                        ],
                        [1, 1]
                    )
            },
            {
                "The samples are too small to rule out a gap of any size.",
                () =>
                    OfLatencies(
                        [
                            [2, 3],
                        ],
                        [
                            [3, 2],
                        ]
                    )
            },
            {
                "Collect at least 5 of each variable",
                () =>
                    OfLatencies(
                        [
                            [1, 1],
                        ],
                        [
                            [3, 2],
                        ]
                    )
            },
            {
                "wider than that of independent terms: they tend to rise together.",
                () => Pairs(40, 10, MethodCatalog.Regularized)
            },
            {
                "narrower than that of independent terms: one tends to make up for another.",
                () => Pairs(10, 40, MethodCatalog.Regularized)
            },
            { "which may or may not affect their sum.", () => Pairs(40, 10, MethodCatalog.Pearson) },
            { "No dependence was found that changes the sum.", () => Pairs(25, 25, MethodCatalog.Regularized) },
        };

    [Theory, MemberData(nameof(Phrases), DisableDiscoveryEnumeration = true)]
    public void The_verdict_says(string phrase, Func<ConvolutionTestResult> test) =>
        Assert.Contains(phrase, test().Verdict);

    /// <summary>Counts of 0 to 149 in the shape of a normal curve.</summary>
    private static long[] Bell(double mean, double deviation, double size = 20_000) =>
        [
            .. Enumerable
                .Range(0, 150)
                .Select(x => (long)Math.Round(size * MathNet.Numerics.Distributions.Normal.PDF(mean, deviation, x))),
        ];

    private static ConvolutionTestResult OfLatencies(long[][] left, long[][] right) =>
        ConvolutionTest.Equality(Sum(left), Sum(right), OfTimes);

    private static long[] Plus(long[] a, long[] b) => [.. a.Zip(b, (x, y) => x + y)];

    private static ConvolutionTestResult Pairs(long alike, long unlike, TestMethod method) =>
        SubIndependenceTest.Run(
            new JointSample(["A", "B"], null, [([0, 0], alike), ([0, 1], unlike), ([1, 0], unlike), ([1, 1], alike)]),
            Formula.SumOf(["A", "B"]),
            new(method)
        );
}
