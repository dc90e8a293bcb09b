using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Criteria;

/// <summary>The level and surge criteria, on seeded weeks with a daily cycle and quiet weekends.</summary>
public class BaselineTests
{
    /// <summary>The p-value that one host of forty must reach.</summary>
    private const double InFleet = 0.05 / 40;

    private static readonly TestOptions Checked = OfTimes with { Within = new(0, 0.1m), Direction = Direction.Higher };

    public static TheoryData<string> Faults => ["mid-week", "last day", "two hours", "starved", "one in twenty"];

    [Theory, MemberData(nameof(Faults))]
    public void A_larger_fault_is_never_harder_to_find(string kind) => Assert.All(Enumerable.Range(0, 6), seed =>
        {
            bool[] found = Array.ConvertAll((double[])[1, 2, 3, 5, 10, 30, 100, 1000], factor =>
                Test(seed, Plant(kind, factor), Checked).PValue < InFleet
            );
            Assert.Equal(found.Order(), found);
            Assert.Equal((false, true), (found[0], found[^2]));
        });

    [Fact]
    public void A_fault_that_still_runs_has_no_end_date() =>
        Assert.All(Enumerable.Range(0, 20), seed =>
            Assert.Matches(
                @"^From (about )?2026-03-0[45].* UTC on, Total is \d+.* slower",
                Test(seed, Plant("mid-week", 2), Checked).Verdict
            )
        );

    [Fact]
    public void An_outage_that_is_over_has_its_hours() =>
        Assert.Matches(
            @"^From about 2026-03-05 \d\d:00 to about 2026-03-05 \d\d:00 UTC, ",
            Test(1, Plant("two hours", 100), Checked).Verdict
        );

    [Fact]
    public void Rare_hangs_are_a_surge_in_words_of_their_own()
    {
        int row = 0;
        var result = Test(1, (_, _) => ++row % 100 == 0 ? 300 : 1, Checked);
        Assert.Equal(("Surge", "Surge", null), (result.DecidedBy, result.Finding, result.Episode));
        Assert.Matches(@"^40 of 4,000 requests took over \d+, against none in the baseline", result.Verdict);
    }

    [Fact]
    public void An_incident_in_the_baseline_hides_neither_a_doubling_nor_a_slow_tail() =>
        Assert.All(Enumerable.Range(0, 6), seed =>
        {
            Func<Random, double, double> incident = (_, day) => day is > 1.4 and < 1.6 ? 10 : 1;
            Assert.InRange(Test(seed, Plant("mid-week", 2), Checked, incident).PValue, 0, InFleet);
            Assert.InRange(Test(seed, Plant("one in twenty", 10), Checked, incident).PValue, 0, InFleet);
        });

    [Fact]
    public void A_weekly_job_is_no_fault() => Assert.All(Enumerable.Range(0, 6), seed =>
        {
            Func<Random, double, double> job = (_, day) => day is > 6.2 and < 6.4 ? 10 : 1;
            Assert.False(Test(seed, job, Checked, job).Rejected);
        });

    [Theory]
    [InlineData(3, "Higher")]
    [InlineData(1 / 3.0, "Lower")]
    public void Without_an_allowance_both_directions_count(double factor, string finding)
    {
        var result = Test(1, Plant("last day", factor), Default);
        Assert.Equal((finding, new DateTime(2026, 3, 8)), (result.Finding, result.Episode.From));
    }

    [Fact]
    public void A_sum_blames_the_term_that_rose_during_the_episode()
    {
        var random = new Random(1);
        var result = ConvolutionTest.Equality(
            SideModel.Of([
                Week("A", 3000, day => random.Latency(day >= 6 ? 400 : 40)),
                Week("B", 3000, day => random.Latency(day >= 6 ? 150 : 90)),
            ]),
            SideModel
                .Of([Week("A", 3000, _ => random.Latency(40), -7), Week("B", 3000, _ => random.Latency(150), -7)])
                .AsBaseline(),
            Checked
        );
        Assert.Matches(
            @"^From 2026-03-08 UTC on.* A accounts for most of it: its mean went from 4\d.* to 4\d\d\.",
            result.Verdict
        );
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(30, true)]
    public void Values_of_both_signs_in_order_have_a_level_too(int step, bool isFound)
    {
        var random = new Random(2);
        var result = ConvolutionTest.Equality(Rows(step), Rows(0).AsBaseline(), Default);
        Assert.Equal(isFound, result.Rejected);
        Assert.Equal(isFound, result.Verdict.StartsWith("From row ", StringComparison.Ordinal));

        SideModel Rows(int late) =>
            FormulaParser
                .Parse(["X - 20"], ["X"])
                .Bind([
                    Blocked(
                        [
                            .. Enumerable
                                .Range(0, 56)
                                .Select(block =>
                                    Enumerable
                                        .Range(0, 71)
                                        .Select(value =>
                                            value - (block >= 40 ? late : 0) is >= 0 and <= 40
                                                ? (long)random.Next(4)
                                                : 0
                                        )
                                        .ToArray()
                                ),
                        ],
                        BlockKind.Order
                    ),
                ]);
    }

    [Fact]
    public void Named_percentiles_are_all_that_counts()
    {
        // The lower half doubles from mid-week, which moves the mean and the level but not the 99th percentile.
        var (now, before) = (Side(0, 2), Side(-7, 1).AsBaseline());
        Assert.True(ConvolutionTest.Equality(now, before, Checked).Rejected);
        var named = ConvolutionTest.Equality(now, before, Checked with { Percents = [99] });
        Assert.Equal((false, "Percentiles"), (named.Rejected, named.DecidedBy));

        static SideModel Side(double start, double factor)
        {
            var random = new Random(3);
            return SideModel.Of([
                Week(
                    "Total",
                    5000,
                    day => random.Next(20) == 0 ? random.Latency(1000) : random.Latency(day > 3 ? 40 * factor : 40),
                    start
                ),
            ]);
        }
    }

    /// <summary>A fault gives the factor on a request's time, or 0 for a request that is never served.</summary>
    private static Func<Random, double, double> Plant(string kind, double factor) =>
        (random, day) =>
            kind switch
            {
                "mid-week" => day >= 3.5 ? factor : 1,
                "last day" => day >= 6 ? factor : 1,
                "two hours" => day is >= 3.5 and < 3.5 + 1 / 12.0 ? factor : 1,
                "starved" => day < 5 ? 1
                : random.NextDouble() < Math.Max(0.02, 1 / factor) ? factor
                : 0,
                _ => random.Next(20) == 0 ? factor : 1,
            };

    private static ConvolutionTestResult Test(
        int seed,
        Func<Random, double, double> fault,
        TestOptions options,
        Func<Random, double, double> earlier = null
    )
    {
        return ConvolutionTest.Equality(Host(0, fault), Host(-7, earlier ?? ((_, _) => 1)).AsBaseline(), options);

        SideModel Host(int start, Func<Random, double, double> factor)
        {
            var (random, chance) = (new Random(100 * seed + start), new Random(seed));
            var rows =
                from i in Enumerable.Range(0, 4000)
                let day = 7.0 * i / 4000
                let usual = random.Latency(
                    100 * Math.Exp(0.3 * Math.Sin(2 * Math.PI * (day - 0.33)) - (day >= 5 ? 0.35 : 0)),
                    0.6
                )
                let times = factor(chance, day)
                where times > 0
                select (start + day, Math.Min(30_000, times * usual));
            return SideModel.Of([Timed("Total", rows)]);
        }
    }
}
