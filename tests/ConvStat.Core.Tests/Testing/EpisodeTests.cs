using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

public class EpisodeTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(2, 7, "From 2026-03-04 on, Total is 2")]
    [InlineData(6, 7, "From 2026-03-08 on, Total is ")]
    [InlineData(0, 3, "Until 2026-03-04, Total is ")]
    [InlineData(3, 4, "On 2026-03-05, Total is ")]
    [InlineData(1, 4, "From 2026-03-03 to 2026-03-05, Total is ")]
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
            LinearModel.Of([Week("A", 1000, _ => random.Latency(10)), Week("B", 1500, _ => random.Latency(30))]),
            LinearModel.Of([Week("Total", 3000, day => random.Latency(10) + random.Latency(30) + (day >= 6 ? 50 : 0))]),
            Default
        );
        Assert.Matches(
            @"^From 2026-03-08 on, Total is [45]\d.* higher than A \+ B. A stage may be missing",
            result.Verdict
        );
        Assert.InRange(result.Episode.MeanDifference, -55, -45);
    }

    [Fact]
    public void A_day_under_a_daily_cycle_is_no_episode_against_its_week()
    {
        int alarms = Enumerable
            .Range(0, 20)
            .Count(_ =>
                ConvolutionTest
                    .Equality(
                        LinearModel.Of([Week("Total", 1000, Cycle, days: 1)]),
                        LinearModel.Of([Week("Total", 7000, Cycle, start: -7)]).AsBaseline(),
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
        var stepped = LinearModel.Of([Week("Total", 3000, day => random.Latency(40) + (day > 4 ? 200 : 0))]);
        var result = ConvolutionTest.Equality(
            stepped,
            LinearModel.Of([Week("Total", 3000, _ => random.Latency(40), start: -7)]).AsBaseline(),
            Default with
            {
                Tolerance = 0.05,
            }
        );
        Assert.Equal("TooFewData", result.Conclusion);
        Assert.Contains("so few bursts", result.Verdict);
    }

    private ConvolutionTestResult Against(Func<double, double> added, TestOptions options = null) =>
        ConvolutionTest.Equality(
            LinearModel.Of([Week("Total", 3000, day => random.Latency(40) + added(day))]),
            LinearModel.Of([Week("Total", 3000, _ => random.Latency(40), start: -7)]).AsBaseline(),
            options ?? Default
        );
}
