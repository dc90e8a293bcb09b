using ConvStat.Hypotheses;
using ConvStat.Testing;

namespace ConvStat.Tests.Series;

/// <summary>Histories of results whose noise is far from normal.</summary>
public class HistoryTests
{
    private static readonly Dictionary<string, Func<Random, double>> Noises = new()
    {
        ["spikes"] = random => random.Next(970, 1030) * (random.Next(8) == 0 ? 2 : 1),
        ["two speeds"] = random => random.Next(970, 1030) * (random.Next(3) == 0 ? 1.3 : 1),
        ["coarse"] = random => random.Next(4) == 0 ? 5 : 4,
        ["flags"] = random => random.Next(20) == 0 ? 1 : 0,
    };

    public static IEnumerable<object[]> Kinds =>
        from noise in Noises.Keys
        from length in (int[])[60, 300, 1500]
        select new object[] { noise, length };

    [Theory, MemberData(nameof(Kinds))]
    public void A_chance_run_of_usual_values_is_no_change(string noise, int length) =>
        Assert.InRange(
            Enumerable
                .Range(0, 20)
                .Select(seed => new Random(seed))
                .Count(random => Find(Enumerable.Range(0, length).Select(_ => Noises[noise](random))).Count > 0),
            0,
            1
        );

    [Theory, MemberData(nameof(Kinds))]
    public void A_step_among_them_is_one_change(string noise, int length)
    {
        var random = new Random(length);
        var change = Assert.Single(
            Find(
                Enumerable
                    .Range(0, length)
                    .Select(i => i < length / 2 ? Noises[noise](random) : 1 + 3 * Noises[noise](random))
            )
        );
        Close(length / 2 / 4.0, (change.Time.Value - new DateTime(2026, 3, 2)).TotalDays, 0, 1);
    }

    [Fact]
    public void Each_change_of_a_history_that_goes_back_and_forth_is_found()
    {
        var random = new Random(1);
        Assert.Equal(
            [24, 48, 72, 96, 120],
            Find(
                    Enumerable.Range(0, 72).Select(i => random.Next(980, 1020) * (i / 12 % 2 == 0 ? 1 : 1.2)),
                    daysApart: 2
                )
                .Select(change => (change.Time.Value - new DateTime(2026, 3, 2)).TotalDays)
        );
    }

    [Fact]
    public void The_typical_value_of_a_flag_is_its_share()
    {
        var change = Assert.Single(
            Find(
                Enumerable
                    .Range(0, 300)
                    .Select(i =>
                        i < 150 ? 0.0
                        : i % 5 == 4 ? 0
                        : 1
                    )
            )
        );
        Assert.Equal((0, 0.8), (change.Before, change.After));
    }

    [Fact]
    public void Slow_office_hours_are_no_change()
    {
        var random = new Random(1);
        var hours = Enumerable
            .Range(0, 21 * 24)
            .Select(i => random.Next(920, 1080) * (i / 24 % 7 < 5 && i % 24 is >= 9 and < 17 ? 2.0 : 1));
        Assert.Empty(Find(hours, daysApart: 1 / 24.0));
    }

    [Fact]
    public void A_lone_weekend_is_named_as_the_likely_cause()
    {
        var random = new Random(1);
        var changes = Find(Enumerable.Range(0, 40).Select(i => random.Next(980, 1020) * (i / 4 is 5 or 6 ? 0.7 : 1)));
        Assert.Equal([true, true], changes.Select(change => change.Finding.Contains("The weekend may explain it")));
    }

    private static List<ChangePoint> Find(IEnumerable<double> results, double daysApart = 0.25) =>
        ChangePointSearch.Run(
            SideModel.Of([Timed("Ms", results.Select((value, i) => (i * daysApart, value)))]),
            OfTimes with
            {
                Within = new(0, 0.05m),
            },
            1
        );
}
