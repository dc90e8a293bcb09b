using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Testing;

namespace ConvStat.Tests.Series;

/// <summary>Rules that hold for any host. Each host has random cycles, stalls and timeouts.</summary>
public class RandomHostTests
{
    private static readonly TestOptions Checked = OfTimes with { Within = new(0, 0.1m), Direction = Direction.Higher };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 25)];

    [Theory, MemberData(nameof(Seeds))]
    public void A_period_is_never_slower_than_itself(int seed)
    {
        var (rows, random) = (Rows(seed, 0, 7), new Random(seed));
        int[] order = [.. Enumerable.Range(0, 7).OrderBy(_ => random.Next())];
        int moved = random.Next(7, 30);
        Assert.False(Against(rows.Select(row => (row.Day + moved, row.Value)), rows).Rejected);
        Assert.False(Against(rows.Select(row => (7 + order[(int)row.Day] + row.Day % 1, row.Value)), rows).Rejected);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_order_of_the_terms_changes_nothing(int seed)
    {
        DiscreteSample[] now = [Timed("A", Rows(seed, 7, 7)), Timed("B", Rows(seed + 100, 7, 7))],
            before = [Timed("A", Rows(seed, 0, 7)), Timed("B", Rows(seed + 100, 0, 7))];
        var (same, swapped) = (Test(before), Test([before[1], before[0]]));
        Close(same.PValue, swapped.PValue, 1e-6, 1e-300);
        Assert.Equal(same.Conclusion, swapped.Conclusion);

        ConvolutionTestResult Test(DiscreteSample[] baseline) =>
            ConvolutionTest.Equality(SideModel.Of(now), SideModel.Of(baseline).AsBaseline(), Checked);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_finding_is_about_the_side(int seed)
    {
        // Only values above the limit grow, so the side stays as it was.
        var (rows, side) = (Rows(seed, 0, 7), FormulaParser.Parse(["min(T, 100)"], ["T"]));
        var now = Timed("T", rows.Select(row => (row.Day + 7, row.Value > 100 ? 50 * row.Value : row.Value)));
        Assert.False(
            ConvolutionTest.Equality(side.Bind([now]), side.Bind([Timed("T", rows)]).AsBaseline(), Checked).Rejected
        );
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_larger_fault_is_never_harder_to_find_and_has_no_end_while_it_lasts(int seed)
    {
        var (now, before, start) = (Rows(seed, 7, 7), Rows(seed, 0, 7), 8 + 4 * new Random(seed).NextDouble());
        var results = Array.ConvertAll((double[])[1.5, 3, 10, 100], factor =>
            Against(now.Select(row => (row.Day, Math.Min(30_000, row.Value * (row.Day >= start ? factor : 1)))), before)
        );
        Assert.Equal(results.Select(result => result.Rejected).Order(), results.Select(result => result.Rejected));
        Assert.All(results[2..], result => Assert.Equal(new DateTime(2026, 3, 15), result.Episode.To.Value.Date));
        Assert.All(results[2..], result =>
            Assert.InRange(
                (result.Episode.From.Value - new DateTime(2026, 3, 2)).TotalDays,
                start - 0.125,
                start + 0.125
            )
        );
    }

    [Fact]
    public void A_longer_baseline_finds_no_less()
    {
        int[] found = Array.ConvertAll((int[])[7, 14, 28], days =>
            Enumerable
                .Range(0, 25)
                .Count(seed =>
                    Against(
                        Rows(seed, 28, 7).Select(row => (row.Day, 1.4 * row.Value)),
                        Rows(seed, 28 - days, days)
                    ).Rejected
                )
        );
        Assert.Equal(found.Order(), found);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Naming_the_default_percentiles_gives_the_default_result(int seed)
    {
        var (now, before) = (
            Rows(seed, 7, 7).ConvertAll(row => (row.Day, row.Value * (row.Day > 11 ? 2 : 1))),
            Rows(seed, 0, 7)
        );
        Assert.Equal(
            Against(now, before).Verdict,
            Against(now, before, Checked with { Percents = [99, 50, 90, 95] }).Verdict
        );
    }

    [Fact]
    public void A_host_with_four_requests_a_day_is_not_slower_for_a_few_spikes() =>
        Assert.InRange(
            Enumerable
                .Range(0, 200)
                .Select(seed => new Random(seed))
                .Count(random => Against(Spiky(random, 7), Spiky(random, 0)).Rejected),
            0,
            10
        );

    private static List<(double, double)> Spiky(Random random, int first) =>
        [
            .. Enumerable
                .Range(0, 28)
                .Select(i => (first + i / 4.0, random.Latency(100, 0.02) * (random.Next(14) == 0 ? 3 : 1))),
        ];

    private static ConvolutionTestResult Against(
        IEnumerable<(double, double)> now,
        IEnumerable<(double, double)> before,
        TestOptions options = null
    ) =>
        ConvolutionTest.Equality(
            SideModel.Of([Timed("T", now)]),
            SideModel.Of([Timed("T", before)]).AsBaseline(),
            options ?? Checked
        );

    /// <summary>A host's rows on some days. The same day always has the same rows.</summary>
    private static List<(double Day, double Value)> Rows(int host, int first, int days)
    {
        var kind = new Random(host);
        var (daily, weekend, noise, stalls, timeouts) = (
            0.4 * kind.NextDouble(),
            0.6 * kind.NextDouble() - 0.3,
            0.1 * kind.NextDouble(),
            0.6 * kind.Next(2),
            0.005 * kind.Next(2)
        );
        return
        [
            .. from day in Enumerable.Range(first, days)
            let random = new Random(1000 * host + day)
            let level = random.Latency(80, noise) * Math.Exp(day % 7 >= 5 ? weekend : 0)
            let stall = random.NextDouble() < stalls ? random.NextDouble() : -1
            from i in Enumerable.Range(0, 300)
            let time = (i + 0.5) / 300
            select (
                day + time,
                random.NextDouble() < timeouts
                    ? 30_000
                    : random.Latency(level * Math.Exp(daily * Math.Sin(2 * Math.PI * time)))
                        * (Math.Abs(time - stall) < 0.01 ? 10 : 1)
            ),
        ];
    }
}
