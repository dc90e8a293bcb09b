#nullable enable
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;
using MathNet.Numerics.Distributions;

namespace ConvStat.Calibration;

/// <summary>One to three stages with skewed latencies in seconds, which are kept only as histograms.</summary>
internal sealed record RangeDesign(decimal[] Edges, (double Median, double Spread)[] Stages, bool HasSums)
{
    public static readonly (string Name, decimal[] Edges)[] Layouts =
    [
        ("Prometheus's default", [0.005m, 0.01m, 0.025m, 0.05m, 0.1m, 0.25m, 0.5m, 1, 2.5m, 5, 10]),
        ("Coarse, by 5 times", [0.01m, 0.05m, 0.25m, 1.25m, 6.25m]),
        (
            "Exponential, by 19%",
            [.. Enumerable.Range(-40, 55).Select(power => Math.Round((decimal)Math.Pow(2, power / 4.0), 6))]
        ),
        ("Powers of ten", [0.01m, 0.1m, 1, 10]),
    ];

    private static readonly TestOptions Plain = new(MethodCatalog.Regularized);

    public static RangeDesign Draw(Random random, decimal[] edges, bool hasSums) =>
        new(
            edges,
            [
                .. Enumerable
                    .Range(0, random.Next(1, 4))
                    .Select(_ => (RandomDesign.Between(random, 0.01, 0.3), 0.2 + 0.6 * random.NextDouble())),
            ],
            hasSums
        );

    /// <summary>Tests the stages against their total, to which a hidden stage adds a share of its mean.</summary>
    public ConvolutionTestResult Test(Random random, Func<int> size, double hidden = 0)
    {
        double mean = Stages.Sum(stage => stage.Median * Math.Exp(stage.Spread * stage.Spread / 2));
        return ConvolutionTest.Equality(
            Sum(random, size),
            SideModel.Of([Histogram("Total", size(), () => Total(random) + hidden * mean * 2 * random.NextDouble())]),
            Plain
        );
    }

    /// <summary>The 50th, 95th and 99th percentiles of the sum, each beside the true one.</summary>
    public IEnumerable<(ConvolutionPercentile Estimate, decimal Truth)> Percentiles(Random random, Func<int> size)
    {
        double[] totals = [.. Enumerable.Range(0, 40_000).Select(_ => Total(random)).Order()];
        return (
            (IEnumerable<ConvolutionPercentile>)
                RangeTest.Estimate(Sum(random, size), null, [50, 95, 99], JobControl.None).Values
        ).Select(each => (each, (decimal)totals[(int)(each.Percent / 100 * totals.Length)]));
    }

    private double Total(Random random) =>
        Stages.Sum(stage => LogNormal.Sample(random, Math.Log(stage.Median), stage.Spread));

    private SideModel Sum(Random random, Func<int> size) =>
        Formula
            .SumOf(Stages.Select((_, i) => $"S{i}"))
            .Bind([
                .. Stages.Select(
                    (stage, i) =>
                        Histogram($"S{i}", size(), () => LogNormal.Sample(random, Math.Log(stage.Median), stage.Spread))
                ),
            ]);

    private DiscreteSample Histogram(string name, int size, Func<double> draw)
    {
        decimal[] values = [.. Enumerable.Range(0, size).Select(_ => (decimal)draw())];
        var buckets = new Buckets(
            [
                new(0, Edges[0], HasLower: true),
                .. Edges.Select((edge, i) => new Bucket(edge, i + 1 < Edges.Length ? Edges[i + 1] : null)),
            ],
            HasSums ? new(DiscreteSample.Order, [Math.Round(values.Average(), 9)], [size]) : null
        );
        return new(
            name,
            null,
            SortedTally<decimal>.Of(DiscreteSample.Order, values.Select(value => (buckets.Of(value).Middle, 1L))),
            0,
            new() { Buckets = buckets, Unit = "s" }
        );
    }
}
