using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests;

/// <summary>Short ways to build inputs and generate them.</summary>
internal static class Make
{
    public static readonly TestMethod[] TestMethods =
    [
        MethodCatalog.Regularized,
        MethodCatalog.Wald,
        MethodCatalog.Pearson,
    ];

    public static readonly TestOptions Default = new(MethodCatalog.Regularized);

    /// <summary>The options for values that are known to be times.</summary>
    public static readonly TestOptions OfTimes = Default with { AreTimes = true };

    /// <summary>Counts of 0, 1, 2, ... with gaps, and at least one observation.</summary>
    public static readonly Gen<long[]> Counts = Gen.Frequency((1, Gen.Const(0L)), (4, Gen.Long[1, 60]))
        .Array[1, 5]
        .Where(counts => counts.Sum() > 0);

    public static readonly Gen<long[][]> SideCounts = Counts.Array[1, 3];

    public static DiscreteSample Sample(
        IEnumerable<long> counts,
        decimal start = 0,
        decimal step = 1,
        string name = "X"
    ) => new(name, null, counts.Select((count, i) => (start + i * step, count)));

    /// <summary>A sample from a row of counts of 0, 1, 2, ... for each block.</summary>
    public static DiscreteSample Blocked(long[][] blocks, BlockKind kind = BlockKind.Time, long firstKey = 0)
    {
        int width = blocks.Max(block => block.Length);
        var each = blocks.Select(
            (counts, key) =>
                new Block(
                    firstKey + key,
                    [.. Enumerable.Range(0, counts.Length).Where(j => counts[j] > 0)],
                    [.. counts.Where(count => count > 0)]
                )
        );
        var tally = new SortedTally<decimal>(
            DiscreteSample.Order,
            [.. Enumerable.Range(0, width).Select(value => (decimal)value)],
            [.. Enumerable.Range(0, width).Select(value => blocks.Sum(block => block.ElementAtOrDefault(value)))],
            new(kind, 1, firstKey, firstKey + blocks.Length - 1, [.. each])
        );
        return new("X", null, tally, 0, SampleNotes.None);
    }

    /// <summary>A sample of rows in the week from Monday 2026-03-02, each at so many days after its start.</summary>
    public static DiscreteSample Timed(string name, IEnumerable<(double Day, double Value)> rows, long missing = 0)
    {
        (long Time, decimal Value)[] all =
        [
            .. rows.Select(row =>
                (UnixTime.Of(new(2026, 3, 2)) + (long)(row.Day * 86_400_000), (decimal)Math.Floor(row.Value))
            ),
        ];
        Block[] blocks =
        [
            .. Enumerable
                .Range(0, all.Length)
                .GroupBy(i => all[i].Time, (key, same) => new Block(key, [.. same], [.. same.Select(_ => 1L)])),
        ];
        return new(
            name,
            null,
            new(
                DiscreteSample.Order,
                [.. all.Select(row => row.Value)],
                [.. all.Select(_ => 1L)],
                new(BlockKind.Time, 1, all.Min(row => row.Time), all.Max(row => row.Time), blocks)
            ),
            missing,
            SampleNotes.None
        );
    }

    public static double Latency(this Random random, double median, double spread = 0.45) =>
        MathNet.Numerics.Distributions.LogNormal.Sample(random, Math.Log(median), spread);

    /// <summary>A sample of rows at even times over some days.</summary>
    public static DiscreteSample Week(
        string name,
        int rows,
        Func<double, double> value,
        double start = 0,
        double days = 7
    ) => Timed(name, Enumerable.Range(0, rows).Select(i => days * i / rows).Select(day => (start + day, value(day))));

    public static SideModel Sum(params long[][] counts) => SideModel.Of([.. counts.Select(each => Sample(each))]);

    public static DiscreteDistribution Known(params double[] weights) =>
        DiscreteDistribution.FromTable(weights.Select((weight, i) => ((decimal)i, weight)), anyTotal: true);

    public static ConvolutionTestResult Fit(
        long[][] left,
        double[] expected,
        TestMethod method = null,
        int? rank = null
    ) =>
        ConvolutionTest.Fit(
            Sum(left),
            Known(expected),
            false,
            new(method ?? MethodCatalog.Regularized) { Rank = rank }
        );

    public static ConvolutionTestResult Equality(
        long[][] left,
        long[][] right,
        TestMethod method = null,
        int? rank = null
    ) => ConvolutionTest.Equality(Sum(left), Sum(right), new(method ?? MethodCatalog.Regularized) { Rank = rank });
}
