using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Simulation;

namespace ConvStat.Tests.Simulation;

public class SimulationTests
{
    private static readonly SimulationOptions Everything = new()
    {
        Methods = [MethodCatalog.Pearson, MethodCatalog.Wald, MethodCatalog.Oracle, MethodCatalog.Regularized],
        Ranks = [1, 2],
        Seed = 1,
    };

    private static readonly PowerScenario Small = new PaperModel(0.3, 0.8, 0).Scenario([10]);

    [Fact]
    public void The_first_scenario_of_Figure_1_has_the_published_rates()
    {
        // Prevedello and Duffy's rates, each from 100,000 replicates: Pearson, Wald and Oracle for Fit, then for Equality.
        double[] published = [0.04534, 0.02751, 0.08709, 0.06432, 0.06303, 0.03333, 0.04573, 0.10105, 0.05403, 0.05317];
        var results = PowerSimulation.Run(
            PaperModel.Figure(1).First(),
            Everything with
            {
                Methods = [.. Everything.Methods.Take(3)],
                Exact = true,
                AsPublished = true,
            },
            JobControl.None
        );
        Assert.All(results, (result, i) =>
            Close(published[i], result.RejectionRate, 0, 4.5 * Math.Sqrt(published[i] * (1 - published[i]) / 1e5))
        );
    }

    [Fact]
    public void The_figures_have_the_published_numbers_of_scenarios() =>
        Assert.Equal([240, 72, 300], Enumerable.Range(1, 3).Select(n => PaperModel.Figure(n).Count()));

    [Fact]
    public void Exact_rates_agree_with_sampling()
    {
        foreach (
            var scenario in new[]
            {
                new PaperModel(0.1, 0.9, 0.25).Scenario([10, 20, 15]),
                new(null, [Known(3, 0, 1, 2), Known(1, 1)], [Known(1, 2), Known(1, 0, 1, 1)], [6, 9], [8, 5]),
            }
        )
        {
            var sampled = PowerSimulation.Run(scenario, Everything, JobControl.None);
            Assert.All(PowerSimulation.Run(scenario, Everything with { Exact = true }, JobControl.None), (exact, i) =>
                Close(
                    exact.RejectionRate,
                    sampled[i].RejectionRate,
                    0,
                    4.5 * Math.Sqrt(Math.Max(1e-4, exact.RejectionRate * (1 - exact.RejectionRate)) / 1e5)
                )
            );
        }
    }

    [Fact]
    public void An_exact_rate_is_the_binomial_sum()
    {
        // For 10 tosses of a fair coin, Pearson rejects 0, 1, 9 and 10 heads.
        var coin = Families.Bernoulli(0.5);
        var result = PowerSimulation
            .Run(
                new(null, [coin], [coin], [10], []),
                new() { Methods = [MethodCatalog.Pearson], Exact = true },
                JobControl.None
            )
            .Single();
        Close(22.0 / 1024, result.RejectionRate, 1e-12);
        Assert.Equal((result.RejectionRate, result.RejectionRate), (result.Lower, result.Upper));
    }

    [Fact]
    public void Too_many_outcomes_are_refused() =>
        Fails(ErrorId.TooManyOutcomes, () =>
            PowerSimulation.Run(new PaperModel(0.3, 0.8, 0).Scenario([100]), new() { Exact = true }, JobControl.None)
        );

    [Fact]
    public void A_seed_gives_the_same_counts_on_any_threads_or_machines_and_beside_any_other_method()
    {
        var options = Everything with { Replicates = 20_003 };
        double[] rates = Rates(options);
        Assert.Equal(rates, Rates(options with { Threads = 1 }));
        Assert.Equal(rates[0], Rates(options with { Methods = [MethodCatalog.Pearson], Tests = [TestKind.Fit] })[0]);
        Assert.NotEqual(rates, Rates(options with { Seed = 2 }));

        byte[] job = BlockJob.Write(Small, options);
        long[] split = BlockJob.Run(job, 3, SampledRun.BlockCount(Small, options.Replicates) - 3, JobControl.None);
        Workers.AddTo(split, BlockJob.Run(job, 0, 3, JobControl.None));
        Assert.Equal(rates, split.Select(count => count / 20_003.0));

        static double[] Rates(SimulationOptions options) =>
            [.. PowerSimulation.Run(Small, options, JobControl.None).Select(result => result.RejectionRate)];
    }

    [Theory]
    [InlineData(5, 8192)]
    [InlineData(40, 200)]
    public void Nothing_is_allocated_for_a_replicate(int faces, int replicates)
    {
        var scenario = new PowerScenario(
            null,
            [Families.Uniform(0, faces), Families.Uniform(0, faces)],
            [Families.Binomial(2 * faces, 0.5)],
            [3000],
            [50]
        );
        var plan = new SimulationPlan(scenario, Everything.TestsFor(scenario), Everything, JobControl.None);
        var (run, batch, streams) = (new SampledRun(plan), new Batch(plan), new RandomStream[plan.Variables.Count]);
        using var tester = new BatchTester(plan, JobControl.None);
        run.Start(0, streams);
        Allocated(replicates);
        // The least object takes 24 bytes, so this leaves room only for a buffer that grows now and then.
        Assert.InRange(Allocated(4 * replicates), 0, 4 * replicates * 8);

        long Allocated(int count)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int done = 0; done < count; done += Batch.Size)
            {
                run.Draw(streams, batch);
                tester.Decide(batch, Batch.Size);
            }
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void A_cancelled_run_stops()
    {
        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            PowerSimulation.Run(
                Small,
                new() { Replicates = 1_000_000_000_000 },
                new(_ => source.Cancel(), source.Token)
            )
        );
    }

    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(0, 20, 0, 0.1611)]
    public void The_interval_is_Wilson_s(int rejections, int replicates, double lower, double upper)
    {
        // Two of the examples in Newcombe (1998).
        var rate = new Rate((double)rejections / replicates, replicates);
        Close(lower, rate.Lower, 0, 5e-5);
        Close(upper, rate.Upper, 0, 5e-5);
    }

    [Fact]
    public void The_size_found_for_two_proportions_is_the_textbook_one()
    {
        // The normal approximation needs 387.3 a group to tell 50% from 60% with 80% power.
        var scenario = new PowerScenario(null, [Families.Bernoulli(0.5)], [Families.Bernoulli(0.6)], [10], [10]);
        var found = SampleSizeSearch.Find(
            scenario,
            new(TestKind.Equality, MethodCatalog.Pearson),
            0.8,
            new() { Seed = 1 },
            JobControl.None
        );
        Close(387.3, found.LeftSize[0], 0.03);
        Assert.InRange(found.Power, 0.8, 0.82);
    }

    [Fact]
    public void A_difference_that_no_size_reveals_is_an_error() =>
        Fails(ErrorId.PowerUnreachable, () =>
            SampleSizeSearch.Find(
                new PaperModel(0.3, 0.8, 1e-7).Scenario([10]),
                new(TestKind.Fit, MethodCatalog.Regularized),
                0.8,
                new() { Replicates = 500 },
                JobControl.None
            )
        );

    [Fact]
    public void A_run_that_ends_early_answers_as_the_whole_run_would()
    {
        var options = new SimulationOptions
        {
            Tests = [TestKind.Fit],
            Replicates = 40_000,
            Seed = 3,
        };
        int early = 0;
        for (long size = 20; size < 60; size++)
        {
            var scenario = new PaperModel(0.3, 0.8, 0.3).Scenario([size, size, size]);
            double rate = PowerSimulation.Run(scenario, options, JobControl.None)[0].RejectionRate;
            Assert.Equal(rate >= 0.8, PowerSimulation.Reaches(scenario, 0.8, options, JobControl.None, out var whole));
            Assert.Equal(rate, whole?.RejectionRate ?? rate);
            early += whole is null ? 1 : 0;
        }
        Assert.InRange(early, 25, 40);
    }

    [Fact]
    public void A_long_test_reports_progress_that_only_rises()
    {
        var shares = new List<double>();
        var side = Sum([
            .. Enumerable.Range(1, 12).Select(i => Enumerable.Range(0, 500).Select(j => 1L + j * i % 3).ToArray()),
        ]);
        ConvStat.Testing.ConvolutionTest.Equality(
            side,
            side,
            Default with
            {
                Control = new(done => shares.Add(done ?? 0), CancellationToken.None),
            }
        );
        Assert.Equal(shares.Order(), shares, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.InRange(shares.Select(share => (int)(20 * share)).Distinct().Count(), 15, 20);
    }
}
