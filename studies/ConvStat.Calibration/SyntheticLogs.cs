using MathNet.Numerics.Distributions;

namespace ConvStat.Calibration;

/// <summary>Logs of skewed latencies, 2,000 rows of each variable, in which neighbouring rows may be alike.</summary>
/// <param name="fault">0 makes the null hypothesis true, and 1 plants a difference.</param>
internal sealed class SyntheticLogs(Random random, double fault)
{
    private const int Size = 2000;

    /// <summary>The planted slowdown, as a normal score. It makes latencies 8% longer.</summary>
    private double Shift => 0.15 * fault;

    /// <summary>Two variables over the same minutes.</summary>
    public Log SideBySide(Func<SyntheticLogs, double[]> series)
    {
        double[] a = series(this),
            b = series(this);
        return new("A", "B", Rows(i => [Minute(i), Latency(a[i]), Latency(b[i] + Shift)]));
    }

    /// <summary>One variable in one period, and the other a month later.</summary>
    public Log TwoPeriods(double correlation)
    {
        double[] a = Autocorrelated(correlation),
            b = Autocorrelated(correlation);
        return new(
            "A",
            "B",
            [
                .. Rows(i => [Minute(i), Latency(a[i]), null]),
                .. Rows(i => [Minute(i + 43_200), null, Latency(b[i] + Shift)]),
            ]
        );
    }

    /// <summary>Each variable has its own clusters, of uneven sizes, which explain a tenth of the variance.</summary>
    public Log Clusters(int count)
    {
        return new(
            "A",
            "B",
            [.. Side("a", score => [Latency(score), null]), .. Side("b", score => [null, Latency(score + Shift)])]
        );

        object?[][] Side(string name, Func<double, object?[]> values)
        {
            double[] effects = [.. Enumerable.Range(0, count).Select(_ => Math.Sqrt(0.1) * Score())],
                weights = [.. effects.Select(_ => Math.Exp(0.7 * Score()))];
            int[] of = [.. Categorical.Samples(random, weights).Take(Size)];
            return Rows(i => [$"{name}{of[i]}", .. values(effects[of[i]] + Math.Sqrt(0.9) * Score())]);
        }
    }

    /// <summary>Two stages and their total, all in each row. The fault is a hidden stage.</summary>
    public Log SameRows(double correlation)
    {
        int[] a = [.. Autocorrelated(correlation).Select(Latency)],
            b = [.. Autocorrelated(correlation).Select(Latency)];
        return new("A + B", "C", Rows(i => [Minute(i), a[i], b[i], a[i] + b[i] + (int)(2 * fault)]));
    }

    /// <summary>Pairs for sub-independence. The fault is a correlation of 0.2 within each.</summary>
    public Log Pairs(Func<SyntheticLogs, double[]> series)
    {
        double[] a = series(this),
            b = series(this);
        double r = 0.2 * fault;
        return new(
            "A + B",
            null,
            Rows(i => [Minute(i), Latency(a[i]), Latency(r * a[i] + Math.Sqrt(1 - r * r) * b[i])])
        );
    }

    /// <summary>Normal scores, each with this correlation to the one before.</summary>
    public double[] Autocorrelated(double correlation)
    {
        double last = Score();
        return
        [
            .. Enumerable
                .Range(0, Size)
                .Select(_ => last = correlation * last + Math.Sqrt(1 - correlation * correlation) * Score()),
        ];
    }

    /// <summary>Independent scores, but higher in bursts of this mean length, which take a fifth of the time.</summary>
    public double[] OnAndOff(double length)
    {
        bool on = random.NextDouble() < 0.2;
        return
        [
            .. Enumerable
                .Range(0, Size)
                .Select(_ => Score() + ((on ^= random.NextDouble() < (on ? 1 : 0.25) / length) ? 1.5 : 0)),
        ];
    }

    private static object?[][] Rows(Func<int, object?[]> row) => [.. Enumerable.Range(0, Size).Select(row)];

    private static DateTime Minute(int i) => new DateTime(2026, 3, 2, 0, 0, 0, DateTimeKind.Utc).AddMinutes(i);

    private static int Latency(double score) => (int)(20 * Math.Exp(0.5 * score));

    private double Score() => Normal.Sample(random, 0, 1);
}
