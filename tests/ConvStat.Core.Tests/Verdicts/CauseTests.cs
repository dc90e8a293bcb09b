using System.Text.RegularExpressions;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.Tests.Verdicts;

/// <summary>Plants a cause in many seeded logs. A verdict must name it, and no cause that the data speak against.</summary>
public class CauseTests
{
    private static readonly double[] Medians = [3, 10, 5];

    [Fact]
    public void Rounding_down() =>
        Always(
            random => Staged(random, 8000),
            "rounding alone could cause this much, and -Within 2 allows for it",
            "missing"
        );

    [Fact]
    public void A_shared_load() =>
        Always(
            random => Staged(random, 5000, scale: 20, load: _ => random.Latency(1, 0.4)),
            "The means *rise together*-Correlated allows for it",
            "no one clear way"
        );

    [Fact]
    public void A_shared_load_and_rounding() =>
        Always(
            random => Staged(random, 20_000, load: _ => random.Latency(1, 0.5)),
            "rise together*-Within 2 -Correlated allows",
            "missing"
        );

    [Fact]
    public void A_hidden_stage_beside_timeouts() =>
        Always(
            random => Staged(random, 5000, extra: () => 6 + (random.Next(2500) == 0 ? 30_000 : 0)),
            "A stage may be missing",
            "tail"
        );

    [Fact]
    public void The_greatest_numbers_still_get_a_verdict() =>
        Assert.Equal(
            "Different",
            ConvolutionTest
                .Equality(
                    SideModel.Of([new DiscreteSample("X", null, [(0m, 90L), (9e27m, 10L)])]),
                    SideModel.Of([new DiscreteSample("Y", null, [(0m, 10L), (9e27m, 90L)])]),
                    OfTimes
                )
                .Conclusion
        );

    [Fact]
    public void A_hidden_stage_under_a_shared_load() =>
        Always(
            random => Staged(random, 5000, load: _ => random.Latency(1, 0.3), extra: () => 6),
            "A stage may be missing",
            "rounding alone"
        );

    [Fact]
    public void A_hidden_stage_beyond_an_allowance() =>
        Always(
            random =>
                Staged(
                    random,
                    5000,
                    extra: () => 6,
                    options: OfTimes with
                    {
                        Within = new(2, 0.05m),
                        Correlated = true,
                    }
                ),
            "for Total, against*beyond the allowance of 2 + 5%*A stage may be missing",
            "Correlated"
        );

    [Fact]
    public void Stalls_outside_the_stages() =>
        Always(
            random => Staged(random, 5000, scale: 20, extra: () => random.Next(30) == 0 ? 3000 : 0),
            "in the tail*stalls",
            "rise together"
        );

    [Fact]
    public void Seconds_against_milliseconds() =>
        Always(
            random =>
                ConvolutionTest.Equality(
                    Stages(random, 500),
                    Formula.SumOf(["urt"]).Bind([Sample([50, 100, 50], 0.015m, 0.005m, "urt")]),
                    OfTimes
                ),
            "units seem to differ*'1000*urt'",
            "overlap"
        );

    [Fact]
    public void Probes_at_even_times_against_totals_that_follow_the_traffic() =>
        Always(
            random =>
            {
                var totals = Enumerable
                    .Range(0, 30_000)
                    .Select(_ => 7 * random.NextDouble())
                    .Where(day => 2 * random.NextDouble() < Daily(day))
                    .Select(day => (day, Medians.Sum(median => random.Latency(20 * median * Daily(day)))));
                return Warned(
                    ConvolutionTest.Equality(
                        Stages(random, 5000, 20, Daily),
                        SideModel.Of([Timed("Total", totals)]),
                        OfTimes
                    )
                );
            },
            "sampled at different times. At the same times, Total is",
            "missing"
        );

    [Fact]
    public void Stages_logged_only_in_office_hours() =>
        Always(
            random =>
                Warned(
                    ConvolutionTest.Equality(
                        SideModel.Of([
                            .. Medians.Select(median =>
                                Timed(
                                    "S",
                                    Enumerable
                                        .Range(0, 9000)
                                        .Select(i => i * 7.0 / 9000)
                                        .Where(day => day % 1 is > 0.1 and < 0.45)
                                        .Select(day => (day, random.Latency(20 * median * Daily(day))))
                                )
                            ),
                        ]),
                        SideModel.Of([
                            Week("Total", 9000, day => Medians.Sum(median => random.Latency(20 * median * Daily(day)))),
                        ]),
                        OfTimes
                    )
                ),
            "sampled at different times",
            "counted twice"
        );

    [Fact]
    public void Different_times_are_warned_of_where_nothing_differs()
    {
        var random = new Random(1);
        var result = Warned(
            ConvolutionTest.Equality(
                Stages(random, 500, 20),
                SideModel.Of([Week("Total", 500, _ => Medians.Sum(median => random.Latency(20 * median)), days: 4)]),
                OfTimes
            )
        );
        Assert.Matches("^No difference.*At the same times", result.Verdict);
    }

    [Fact]
    public void A_stage_that_was_skipped() =>
        Always(
            random =>
                ConvolutionTest.Equality(
                    SideModel.Of([
                        Timed(
                            "Dns",
                            Enumerable.Range(0, 300).Select(i => (i * 7.0 / 300, random.Latency(30))),
                            missing: 2700
                        ),
                        Week("Connect", 3000, _ => random.Latency(30)),
                    ]),
                    SideModel.Of([
                        Week("Total", 3000, _ => random.Latency(30) + (random.Next(10) == 0 ? random.Latency(30) : 0)),
                    ]),
                    OfTimes
                ),
            "counted twice*Dns was skipped in the 90%*-ZeroValue",
            "may be missing"
        );

    [Fact]
    public void An_error_rate_that_triples() =>
        Always(
            _ => ConvolutionTest.Equality(Sum([9700, 300]), Sum([9900, 100]).AsBaseline(), OfTimes),
            "3% of X is above 0, against 1% of baseline X",
            "most observations"
        );

    [Fact]
    public void A_tripled_tail_within_a_tolerance() =>
        Always(
            random =>
                ConvolutionTest.Equality(Untimed(random, 0.015), Untimed(random, 0), OfTimes with { Tolerance = 0.03 }),
            "agree within the tolerance*But the 99*percentile is",
            "differ in"
        );

    [Fact]
    public void One_term_of_a_sum_against_its_baseline() =>
        Always(
            random =>
                ConvolutionTest.Equality(
                    SideModel.Of([
                        .. Medians.Select(
                            (median, i) => Week($"S{i}", 3000, _ => random.Latency(i == 2 ? 8 : median), start: 7)
                        ),
                    ]),
                    Stages(random, 3000).AsBaseline(),
                    OfTimes
                ),
            "S2 accounts for most of it",
            "S1 accounts"
        );

    [Theory]
    [InlineData(40, "The data do not settle the 99th percentile*with the allowance of 20% (here")]
    [InlineData(20_000, "within the allowance of 20%, as far into the tail as the 99th percentile")]
    public void An_allowance_says_how_far_it_looked(int size, string words) =>
        Always(
            random =>
                ConvolutionTest.Equality(
                    Untimed(random, 0, size),
                    Untimed(random, 0, size),
                    OfTimes with
                    {
                        Within = new(0, 0.2m),
                        Percents = [99],
                    }
                ),
            words,
            "beyond"
        );

    private static double Daily(double day) => 1 + 0.5 * Math.Sin(2 * Math.PI * day);

    private static SideModel Untimed(Random random, double tripled, int size = 50_000) =>
        SideModel.Of([
            new DiscreteSample(
                "X",
                null,
                Enumerable
                    .Range(0, size)
                    .Select(_ => random.Latency(50))
                    .Select(ms => ((decimal)Math.Floor(tripled > 0 && ms > 133 ? 3 * ms : ms), 1L))
            ),
        ]);

    private static ConvolutionTestResult Warned(ConvolutionTestResult result)
    {
        Assert.Contains(result.Warnings, warning => warning.Contains("different times"));
        return result;
    }

    private static SideModel Stages(Random random, int rows, double scale = 1, Func<double, double> load = null) =>
        SideModel.Of([
            .. Medians.Select(
                (median, i) => Week($"S{i}", rows, day => random.Latency(scale * median) * (load?.Invoke(day) ?? 1))
            ),
        ]);

    private static ConvolutionTestResult Staged(
        Random random,
        int rows,
        double scale = 1,
        Func<double, double> load = null,
        Func<double> extra = null,
        TestOptions options = null
    ) =>
        ConvolutionTest.Equality(
            Stages(random, rows, scale, load),
            SideModel.Of([
                Week("Total", rows, day =>
                    (load?.Invoke(day) ?? 1) * Medians.Sum(median => random.Latency(scale * median))
                    + (extra?.Invoke() ?? 0)
                ),
            ]),
            options ?? OfTimes
        );

    /// <param name="words">With * for any text.</param>
    private static void Always(Func<Random, ConvolutionTestResult> plant, string words, string never) =>
        Assert.All(Enumerable.Range(0, 8), seed =>
        {
            string verdict = plant(new(seed)).Verdict;
            Assert.True(
                Regex.IsMatch(verdict, Regex.Escape(words).Replace(@"\*", ".*")) && !verdict.Contains(never),
                verdict
            );
        });
}
