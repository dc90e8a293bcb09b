#nullable enable
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Numerics;
using ConvStat.Simulation;
using MathNet.Numerics.Distributions;

namespace ConvStat.Calibration;

/// <summary>One to four terms of any kind, each with its own sample size, and their true total.</summary>
internal sealed record RandomDesign(double[][] Terms, long[] Sizes, long TotalSize)
{
    public double[] Total { get; } = Terms.Aggregate(Convolve);

    public static RandomDesign Draw(Random random)
    {
        double[][] terms =
        [
            .. Enumerable.Range(0, ((int[])[1, 2, 2, 2, 3, 4])[random.Next(6)]).Select(_ => Term(random)),
        ];
        return new(terms, Array.ConvertAll(terms, _ => Size(random)), Size(random));
    }

    public static long Size(Random random) => (long)Between(random, 5, 3000);

    public static double Between(Random random, double low, double high) =>
        low * Math.Pow(high / low, random.NextDouble());

    /// <summary>The probabilities of 0, 1, 2 and so on.</summary>
    public static double[] Term(Random random)
    {
        switch (random.Next(7))
        {
            case 0:
                double p = Between(random, 0.005, 0.5);
                return random.Next(3) == 0 ? [p, 1 - p] : [1 - p, p];
            case 1:
                return Table(new Poisson(Between(random, 0.05, 20)).Probability);
            case 2:
                double mean = Between(random, 0.2, 10),
                    size = Between(random, 0.5, 5);
                return Table(new NegativeBinomial(size, size / (size + mean)).Probability);
            case 3:
                return Table(new Binomial(0.05 + 0.9 * random.NextDouble(), random.Next(2, 13)).Probability);
            case 4:
                return Table(new DiscreteUniform(0, random.Next(1, 12)).Probability);
            case 5:
                var latency = new LogNormal(Math.Log(Between(random, 2, 30)), 0.2 + 0.6 * random.NextDouble());
                return Table(k => latency.CumulativeDistribution(k + 1) - latency.CumulativeDistribution(k), 0.9995);
            default:
                var (share, stage) = (Between(random, 0.01, 0.5), new Poisson(3 + 22 * random.NextDouble()));
                return Table(k => share * stage.Probability(k) + (k == 0 ? 1 - share : 0));
        }
    }

    public static DiscreteSample Sample(Random random, string name, double[] masses, long size)
    {
        double[] cumulative = Vectors.RunningSums(masses);
        return new(
            name,
            null,
            [.. Enumerable.Range(0, (int)size).Select(_ => ((decimal)Value(random, cumulative), 1L))]
        );
    }

    public static int Value(Random random, double[] cumulative) =>
        Math.Min(
            cumulative.Length - 1,
            Array.BinarySearch(cumulative, random.NextDouble()) is var at && at < 0 ? ~at : at
        );

    /// <summary>The total with a hidden part of two and a half standard errors of the mean difference.</summary>
    public double[] Faulty()
    {
        double shift =
            2.5
            * Math.Sqrt(
                Terms.Zip(Sizes, (term, size) => Known(term).Variance / size).Sum() + Known(Total).Variance / TotalSize
            );
        return Convolve(Total, [.. new double[(int)shift], 1 - shift % 1, shift % 1]);
    }

    public double Rate(string test, double[] total, int replicates, TestMethod? method = null) =>
        PowerSimulation
            .Run(
                new("Random", Array.ConvertAll(Terms, Known), [Known(total)], Sizes, [TotalSize]),
                new()
                {
                    Tests = [Enum.Parse<TestKind>(test)],
                    Methods = [method ?? MethodCatalog.Regularized],
                    Replicates = replicates,
                    Seed = replicates,
                    Threads = 1,
                },
                JobControl.None
            )[0]
            .RejectionRate;

    /// <summary>A high rate is measured again with other draws, so that chance does not make the worst case.</summary>
    public double FalseAlarms(string test) =>
        Rate(test, Total, 1000) is var rate && rate > 0.06 ? Rate(test, Total, 10_000) : rate;

    private static DiscreteDistribution Known(double[] masses) =>
        DiscreteDistribution.FromTable(masses.Select((mass, value) => ((decimal)value, mass)), anyTotal: true);

    private static double[] Table(Func<int, double> probability, double upTo = 0.9999)
    {
        List<double> masses = [];
        for (double sum = 0; sum < upTo || masses.Count < 2; sum += masses[^1])
            masses.Add(probability(masses.Count));
        return [.. masses.Select(mass => mass / masses.Sum())];
    }

    private static double[] Convolve(double[] a, double[] b)
    {
        var sum = new double[a.Length + b.Length - 1];
        for (int i = 0; i < a.Length; i++)
            Vectors.AddScaled(sum.AsSpan(i), b, a[i]);
        return sum;
    }
}
