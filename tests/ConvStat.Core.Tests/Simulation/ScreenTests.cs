using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Simulation;
using ConvStat.Simulation.Screens;
using ConvStat.Testing;

namespace ConvStat.Tests.Simulation;

/// <summary>A replicate gets the verdict that the tests give the same counts, however the simulation reaches it.</summary>
public class ScreenTests
{
    private static readonly SimulationOptions Everything = new()
    {
        Methods = [MethodCatalog.Regularized, MethodCatalog.Wald, MethodCatalog.Pearson, MethodCatalog.Oracle],
        Seed = 5,
    };

    private static readonly Gen<DiscreteDistribution> Distribution = Gen.Frequency(
        (8, Gen.OneOfConst(0, 1e-4, 0.02, 0.3, 1, 1, 2).Array[1, 5].Where(weights => weights.Sum() > 0).Select(Known)),
        (1, Gen.Const(Families.Poisson(0.05)))
    );

    private static readonly Gen<long> Size = Gen.OneOfConst(1L, 4, 10, 30, 100, 1000, 1_000_000, 1_000_000_000_000);

    [Fact]
    public void A_replicate_s_verdict_is_the_test_s_on_random_designs() =>
        Gen.Select(
                Distribution.Array[1, 3],
                Distribution.Array[1, 2],
                Size.Array[5],
                Gen.Bool,
                Gen.Int[0, 4],
                Gen.OneOfConst(0.05, 0.4, 0.001)
            )
            .ForAll(
                test =>
                {
                    var (left, right, sizes, nullIsTrue, rank, alpha) = test;
                    right = nullIsTrue ? left : right;
                    Agree(
                        new(null, left, right, sizes[..left.Length], sizes[^right.Length..]),
                        Everything with
                        {
                            Ranks = rank == 0 ? [] : [rank],
                            Alpha = alpha,
                        },
                        3
                    );
                },
                400
            );

    [Fact]
    public void A_replicate_s_verdict_is_the_test_s_on_rare_events() =>
        Gen.Select(
                Gen.OneOfConst(0.001, 0.01, 0.1),
                Gen.OneOfConst(0, 0.002, 0.5),
                Gen.OneOfConst(40L, 1000),
                Gen.OneOfConst(1, 30)
            )
            .ForAll(
                test =>
                {
                    var (rate, other, size, times) = test;
                    Agree(
                        new(null, [Known(1, 3 * rate, other)], [Known(1, rate, other)], [size], [times * size]),
                        new() { Seed = 5 },
                        12
                    );
                },
                40
            );

    [Fact]
    public void A_replicate_s_verdict_is_the_test_s_on_the_calibration_designs()
    {
        foreach (var design in Reference.Load("calibration.json").AsArray())
        {
            DiscreteDistribution[] Side(string name) => [.. design[name].As<double[][]>().Select(Known)];
            Agree(
                new(
                    null,
                    Side("left"),
                    Side("right"),
                    design["leftSize"].As<long[]>(),
                    design["rightSize"].As<long[]>() ?? []
                ),
                Everything,
                3
            );
        }
    }

    [Fact]
    public void A_replicate_s_verdict_is_the_test_s_on_the_everyday_designs_and_the_screen_settles_most()
    {
        var shares = new List<double>();
        foreach (var (i, design) in Reference.Load("everyday.json").AsArray().Index())
        {
            DiscreteDistribution[] Side(string name) => [.. design[name].As<double[][]>().Select(Known)];
            var scenario = new PowerScenario(
                null,
                Side("left"),
                Side("right"),
                design["leftSize"].As<long[]>(),
                design["rightSize"].As<long[]>()
            );
            Agree(
                scenario,
                Everything with
                {
                    Methods = [MethodCatalog.Regularized],
                    Alpha = i % 2 == 0 ? 0.05 : 0.4,
                    Unordered = i % 5 == 0,
                },
                2
            );
            if (i % 10 == 0)
                shares.Add(UnsettledShare(scenario, "Regularized"));
        }
        Assert.InRange(shares.Average(), 0, 0.03);
    }

    [Fact]
    public void A_replicate_s_verdict_is_the_test_s_on_random_wide_designs() =>
        Gen.Select(
                Gen.OneOf(
                    Gen.Double[1, 40].Select(Families.Poisson),
                    Gen.OneOfConst(0, 0, 1e-3, 1, 1, 9).Array[2, 60].Where(weights => weights.Sum() > 0).Select(Known)
                ).Array[1, 3],
                Size.Array[6],
                Gen.Bool,
                Gen.OneOfConst(0.05, 0.5)
            )
            .ForAll(
                test =>
                {
                    var (left, sizes, sampledAsOne, alpha) = test;
                    DiscreteDistribution[] right = sampledAsOne
                        ? [Families.Poisson(left.Sum(each => each.Mean))]
                        : left;
                    var options = Everything with { Methods = [MethodCatalog.Regularized], Alpha = alpha };
                    Agree(new(null, left, right, sizes[..left.Length], sizes[^right.Length..]), options, 1);
                },
                100
            );

    [Fact]
    public void A_replicate_s_verdict_is_the_test_s_on_a_design_that_is_pooled() =>
        Agree(
            new(null, [Families.Uniform(0, 70), Families.Binomial(30, 0.5)], [Families.Uniform(10, 90)], [100], [120]),
            Everything with
            {
                Alpha = 0.3,
            },
            3
        );

    [Theory]
    [InlineData("Regularized")]
    [InlineData("Wald")]
    [InlineData("Pearson")]
    [InlineData("Oracle")]
    public void The_screen_settles_nearly_every_replicate(string method)
    {
        var die = Families.Uniform(1, 6);
        Assert.InRange(
            UnsettledShare(new(null, [die, die], [die, Known(0, 1, 1, 1, 1, 1, 1.5)], [200], [300]), method),
            0,
            0.05
        );
    }

    private static double UnsettledShare(PowerScenario scenario, string method)
    {
        const int Batches = 50;
        var options = Everything with { Methods = [MethodCatalog.Named(method)] };
        var plan = new SimulationPlan(scenario, options.TestsFor(scenario), options, JobControl.None);
        var (run, batch, streams) = (new SampledRun(plan), new Batch(plan), new RandomStream[plan.Variables.Count]);
        using var tester = new BatchTester(plan, JobControl.None);
        run.Start(0, streams);
        for (int b = 0; b < Batches; b++)
        {
            run.Draw(streams, batch);
            tester.Decide(batch, Batch.Size);
        }
        return (double)tester.Unsettled / (Batches * Batch.Size * plan.Planned.Length);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.2)]
    [InlineData(0.1)]
    [InlineData(0.05)]
    [InlineData(0.01)]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    public void The_screen_s_range_holds_the_critical_value_for_weights_of_every_shape(double alpha) =>
        Gen.Select(
                Gen.OneOf(Gen.Double[0.001, 1], Gen.Double[-7, 0].Select(Math.Exp), Gen.Double[0.9, 1]),
                Gen.OneOfConst(1, 1, 1, 2, 3, 6, 15)
            )
            .Array[1, 4]
            .ForAll(
                groups =>
                {
                    double[] weights = [.. groups.SelectMany(group => Enumerable.Repeat(group.Item1, group.Item2))];
                    var (low, high) = CriticalValues.For(alpha).ForWeights(PowerSum(1), PowerSum(2), PowerSum(3));
                    Assert.True(WeightedChiSquare.Tail(low[0], weights) > alpha);
                    Assert.True(WeightedChiSquare.Tail(high[0], weights) < alpha);

                    System.Runtime.Intrinsics.Vector512<double> PowerSum(int power) =>
                        Simd.All(weights.Sum(weight => Math.Pow(weight, power)));
                },
                2000
            );

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.2)]
    [InlineData(0.05)]
    [InlineData(0.01)]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    public void The_screen_s_closer_look_decides_away_from_the_critical_value_and_not_at_it(double alpha)
    {
        int decided = 0;

        Gen.Select(
                Gen.Select(Gen.Double[0.01, 1], Gen.OneOfConst(1, 1, 2, 6, 15)).Array[1, 4],
                Gen.OneOf(Gen.Const(0.0), Gen.Double[0.5, 9]),
                Gen.Double[0.2, 1]
            )
            .ForAll(
                test =>
                {
                    var (groups, large, share) = test;
                    double[] weights =
                    [
                        large,
                        large * share,
                        .. groups.SelectMany(group => Enumerable.Repeat(group.Item1, group.Item2)),
                    ];
                    double low = 0,
                        high = 400;
                    while (high - low > 1e-4 * high)
                        (low, high) =
                            WeightedChiSquare.Tail((low + high) / 2, weights) > alpha
                                ? ((low + high) / 2, high)
                                : (low, (low + high) / 2);
                    var sums = (
                        weights.Sum(),
                        weights.Sum(w => w * w),
                        weights.Sum(w => w * w * w),
                        weights.Sum(w => w * w * w * w)
                    );
                    bool? Decide(double statistic) =>
                        CriticalValues.For(alpha).Decide(statistic, (large, large * share), sums);
                    Assert.Null(Decide(high));
                    Assert.NotEqual(false, Decide(1.5 * high));
                    Assert.NotEqual(true, Decide(high / 1.5));
                    decided += Decide(1.5 * high) == true && Decide(high / 1.5) == false ? 1 : 0;
                },
                400
            );
        Assert.InRange(decided, 300, 400);
    }

    private static void Agree(PowerScenario scenario, SimulationOptions options, int batches)
    {
        var plan = new SimulationPlan(scenario, options.TestsFor(scenario), options, JobControl.None);
        var run = new SampledRun(plan);
        var batch = new Batch(plan);
        var streams = new RandomStream[plan.Variables.Count];
        using var tester = new BatchTester(plan, JobControl.None);
        using var plain = new BatchTester(plan, JobControl.None, screens: false);
        var expected =
            scenario.Right.Count == 1
                ? scenario.Right[0]
                : DiscreteDistribution.FromTable(
                    new SumEstimate(SideModel.Of("Y", scenario.Right), null, JobControl.None)
                        .Points()
                        .Select(point => (point.Value, point.Probability)),
                    false
                );
        int[] unscreened = [];
        run.Start(0, streams);
        for (int b = 0; b < batches; b++)
        {
            run.Draw(streams, batch);
            int[] rejected = tester.Decide(batch, Batch.Size);
            unscreened = plain.Decide(batch, Batch.Size);
            for (int r = 0; r < Batch.Size; r++)
            {
                foreach (var (q, test) in plan.Tests.Index())
                    Assert.True(Rejects(test, r) == ((rejected[q] >> r & 1) == 1), $"{test}, batch {b}, replicate {r}");
            }
        }

        bool Rejects(SimulatedTest test, int replicate)
        {
            int index = Array.IndexOf(plan.Tests, test);
            if (test.Method == MethodCatalog.Oracle)
                return (unscreened[index] >> replicate & 1) == 1;
            var planned = plan.Planned.Last(each => each.First <= index);
            var settings = new TestOptions(test.Method)
            {
                Rank = test.Rank,
                Alpha = options.Alpha,
                Unordered = options.Unordered,
            };
            var left = Model(planned.Left, replicate);
            return (
                test.Test == TestKind.Fit
                    ? ConvolutionTest.Fit(left, expected, false, settings)
                    : ConvolutionTest.Equality(left, Model(planned.Right, replicate), settings)
            ).Rejected;
        }

        SideModel Model(DrawnSide side, int replicate) =>
            SideModel.Of([
                .. side.Truth.Addends.Select(
                    (addend, i) =>
                        new DiscreteSample(
                            "X",
                            null,
                            addend.Positions.Select(
                                (position, j) =>
                                    (
                                        position * scenario.Grid.Step
                                            + (i == 0 ? scenario.Grid.ValueAt(side.Truth.Offset) : 0),
                                        (long)batch.Counts[side.FirstVariable + i][j * Batch.Size + replicate]
                                    )
                            )
                        )
                ),
            ]);
    }
}
