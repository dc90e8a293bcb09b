using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;
using ConvStat.Verdicts;

namespace ConvStat.Tests.Criteria;

public class EpisodeTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(2, 7, "From 2026-03-04 UTC on, Total is 20")]
    [InlineData(6, 7, "From 2026-03-08 UTC on, Total is ")]
    [InlineData(0, 3, "Until 2026-03-04 UTC, Total is ")]
    [InlineData(3, 4, "On 2026-03-05 UTC, Total is ")]
    [InlineData(1, 4, "From 2026-03-03 to 2026-03-05 UTC, Total is ")]
    public void The_verdict_says_when(int from, int to, string words)
    {
        var result = Against(day => day >= from && day < to ? 205 : 0);
        Assert.StartsWith(words, result.Verdict);
        Assert.Contains("higher than in the baseline", result.Verdict);
        Assert.Equal(new DateTime(2026, 3, 2 + from), result.Episode.From);
        Assert.InRange(result.Episode.MeanDifference, 198, 212);
    }

    [Fact]
    public void A_larger_step_is_never_harder_to_find()
    {
        foreach (
            var options in new[] { Default, Default with { Within = new(0, 0.1m) }, Default with { Correlated = true } }
        )
        {
            double[] pValues = Array.ConvertAll((double[])[20, 200, 2000, 20_000], step =>
                Against(day => day > 2.4 ? step : 0, options).PValue
            );
            Assert.InRange(pValues[0], 0, 0.05);
            Assert.Equal(pValues.OrderDescending(), pValues);
        }
    }

    [Theory]
    [InlineData(0, 0.001, 0)]
    [InlineData(0.002, 0.002, 0.002)]
    [InlineData(0.01, 0.01, 0.01)]
    [InlineData(0, 0, 0.02)]
    public void Timeouts_do_not_hide_a_step(double earlyShare, double baselineShare, double lateShare)
    {
        var result = WithTimeouts(day => day < 2 ? (0, earlyShare) : (200, lateShare), baselineShare);
        Assert.Matches(@"^From 2026-03-04 UTC on, Total is 2[0-2]\d higher", result.Verdict);
    }

    [Fact]
    public void Timeouts_in_the_baseline_do_not_turn_a_slower_week_into_a_faster_one()
    {
        var result = WithTimeouts(_ => (100, 0), 0.004);
        Assert.Matches(@"^Total is \d.* higher than in the baseline: typically 14\d against 4\d", result.Verdict);
        Assert.True(result.MeanDifference < 0);
        Assert.Equal(Standing.Higher, Standings.Of(result.Data));
    }

    [Fact]
    public void Timeouts_alone_are_no_episode() =>
        Assert.InRange(Enumerable.Range(0, 40).Count(_ => WithTimeouts(_ => (0, 0.005), 0.005).Rejected), 0, 2);

    [Fact]
    public void A_change_of_the_whole_period_has_no_episode() =>
        Assert.Equal(
            ("Different", null),
            Against(_ => 20) is var result ? (result.Conclusion, result.Episode) : default
        );

    [Fact]
    public void A_stage_that_appears_on_the_last_day_is_found()
    {
        var result = ConvolutionTest.Equality(
            SideModel.Of([Week("A", 1000, _ => random.Latency(10)), Week("B", 1500, _ => random.Latency(30))]),
            SideModel.Of([Week("Total", 3000, day => random.Latency(10) + random.Latency(30) + (day >= 6 ? 50 : 0))]),
            Default
        );
        Assert.Matches(
            @"^From 2026-03-08 UTC on, Total is [45]\d.* higher than A \+ B. That is more than additive",
            result.Verdict
        );
        Assert.InRange(result.Episode.MeanDifference, -55, -45);
    }

    [Theory]
    [InlineData(0, "^No ")]
    [InlineData(100, @"^From 2026-03-08 UTC on, Total is \d+.* higher than A \+ B. A stage may be missing")]
    public void Stalls_of_both_stages_neither_hide_a_missing_one_nor_fake_a_difference(int hidden, string verdict)
    {
        var result = ConvolutionTest.Equality(
            SideModel.Of([Week("A", 30_000, _ => Stage(Stall())), Week("B", 30_000, _ => Stage(Stall()))]),
            SideModel.Of([Week("Total", 30_000, day => Total(Stall()) + (day >= 6 ? hidden : 0))]),
            OfTimes with
            {
                Correlated = true,
            }
        );
        Assert.Matches(verdict, result.Verdict);

        double Stall() => random.Next(30) == 0 ? 10_000 : 0;
        double Stage(double stall) => Math.Floor(random.Latency(20)) + stall;
        double Total(double stall) => Stage(stall) + Stage(stall);
    }

    [Fact]
    public void A_day_under_a_daily_cycle_is_no_episode_against_its_week()
    {
        int alarms = Enumerable
            .Range(0, 20)
            .Count(_ =>
                ConvolutionTest
                    .Equality(
                        SideModel.Of([Week("Total", 1000, Cycle, days: 1)]),
                        SideModel.Of([Week("Total", 7000, Cycle, start: -7)]).AsBaseline(),
                        Default
                    )
                    .Rejected
            );
        Assert.InRange(alarms, 0, 2);

        double Cycle(double day) => random.Latency(40 * (1 + 0.4 * Math.Sin(2 * Math.PI * day)));
    }

    [Fact]
    public void A_wide_gap_that_bursts_could_explain_is_too_few_data()
    {
        var stepped = SideModel.Of([Week("Total", 3000, day => random.Latency(40) + (day > 4 ? 200 : 0))]);
        var result = ConvolutionTest.Equality(
            stepped,
            SideModel.Of([Week("Total", 3000, _ => random.Latency(40), start: -7)]).AsBaseline(),
            Default with
            {
                Tolerance = 0.05,
            }
        );
        Assert.Equal("TooFewData", result.Conclusion);
        Assert.Contains("so few bursts", result.Verdict);
    }

    private ConvolutionTestResult WithTimeouts(Func<double, (double Added, double Share)> now, double baselineShare)
    {
        return ConvolutionTest.Equality(
            SideModel.Of([Week("Total", 3000, day => Value(now(day).Added, now(day).Share))]),
            SideModel.Of([Week("Total", 3000, _ => Value(0, baselineShare), start: -7)]).AsBaseline(),
            Default
        );

        double Value(double added, double share) => random.NextDouble() < share ? 30_000 : random.Latency(40) + added;
    }

    private ConvolutionTestResult Against(Func<double, double> added, TestOptions options = null) =>
        ConvolutionTest.Equality(
            SideModel.Of([Week("Total", 3000, day => random.Latency(40) + added(day))]),
            SideModel.Of([Week("Total", 3000, _ => random.Latency(40), start: -7)]).AsBaseline(),
            options ?? Default
        );
}
