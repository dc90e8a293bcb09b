using ConvStat.Contributions;
using ConvStat.Hypotheses;
using ConvStat.Testing;

namespace ConvStat.Tests.Contributions;

public class ContributionTests
{
    [Fact]
    public void Matches_the_reference()
    {
        var cases = Reference.Load("allowances.json")["contributions"].AsArray();
        Assert.NotEmpty(cases);
        foreach (var each in cases)
        {
            var found = Compute(
                each["terms"].As<long[][]>(),
                each["baseline"].As<long[][]>(),
                each["percents"].As<double[]>()
            );
            Assert.Equal(
                each["contribution"].As<decimal[][]>().SelectMany(row => row),
                found.Select(row => row.Contribution)
            );
            Assert.All(found, row => Assert.InRange(row.Contribution, row.Lower.Value, row.Upper.Value));
        }
    }

    [Fact]
    public void Contributions_to_the_mean_add_up_and_an_unchanged_term_gives_nothing() =>
        Gen.Select(Counts, Counts, Counts, Counts)
            .ForAll(test =>
            {
                var (a, b, c, earlier) = test;
                var found = Compute([a, b, c], [earlier, b, c], [50]);
                Close(Sum(a).Mean - Sum(earlier).Mean, found.Sum(row => row.MeanContribution), 1e-9, 1e-12);
                Assert.Equal([0, 0], found.Skip(1).Select(row => row.Contribution));
                Assert.Equal(
                    new SumEstimate(Sum(a), null, JobControl.None).Percentiles([90])[0].Value,
                    Compute([a], null, [90])[0].Contribution
                );
            });

    [Fact]
    public void Bursts_widen_the_interval_and_a_small_sample_has_none()
    {
        long[][] spells =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(spell =>
                    Enumerable.Range(0, 60).Select(value => Math.Abs(value - 10 - 5 * spell) < 8 ? 20L : 0).ToArray()
                ),
        ];
        var timed = Blocked(spells);
        Assert.InRange(Width(timed), 3 * Width(new("X", null, timed.Tally.Entries)), 60);
        Assert.Null(
            Compute(
                [
                    [10, 10],
                ],
                null,
                [99]
            )[0].Upper
        );

        static decimal Width(DiscreteSample sample) =>
            new ContributionEstimate(SideModel.Of([sample]), null).Compute(null, [50], JobControl.None) is [var row]
                ? row.Upper.Value - row.Lower.Value
                : 0;
    }

    private static List<StageContribution> Compute(long[][] terms, long[][] baseline, double[] percents) =>
        new ContributionEstimate(Sum(terms), baseline is null ? null : Sum(baseline).AsBaseline()).Compute(
            null,
            percents,
            JobControl.None
        );
}
