using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.Tests;

/// <summary>Short ways to build inputs, generate them and compare numbers.</summary>
internal static class Make
{
    public static readonly TestMethod[] TestMethods =
    [
        MethodCatalog.Regularized,
        MethodCatalog.Wald,
        MethodCatalog.Pearson,
    ];

    /// <summary>Counts of 0, 1, 2, ... with gaps, and at least one observation.</summary>
    public static readonly Gen<long[]> Counts = Gen.Frequency((1, Gen.Const(0L)), (4, Gen.Long[1, 60]))
        .Array[1, 5]
        .Where(counts => counts.Sum() > 0);

    public static readonly Gen<long[][]> Sides = Counts.Array[1, 3];

    /// <summary>Checks a property on the same cases in every run.</summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> property, int cases = 200)
    {
        var random = new PCG(1, 20_200_101);
        for (int i = 0; i < cases; i++)
        {
            var value = generator.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception fault)
            {
                Assert.Fail($"Case {i}: {Check.Print(value)}\n{fault}");
            }
        }
    }

    public static DiscreteSample Sample(
        IEnumerable<long> counts,
        decimal start = 0,
        decimal step = 1,
        string name = "X"
    ) => new(name, null, counts.Select((count, i) => (start + i * step, count)));

    public static LinearModel Sum(params long[][] counts) => LinearModel.Of([.. counts.Select(each => Sample(each))]);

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

    public static void Close(double expected, double actual, double relative, double absolute = 0) =>
        Assert.True(
            expected == actual
                || double.IsFinite(expected)
                    && Math.Abs(expected - actual) <= Math.Max(relative * Math.Abs(expected), absolute),
            $"Expected {expected:R}, got {actual:R}."
        );

    public static ConvStatException Fails(ErrorId id, Func<object> action)
    {
        var fault = Assert.Throws<ConvStatException>(action);
        Assert.Equal(id, fault.Id);
        return fault;
    }
}
