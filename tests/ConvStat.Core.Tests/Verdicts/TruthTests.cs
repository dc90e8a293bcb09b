using ConvStat.Hypotheses;
using ConvStat.Testing;

namespace ConvStat.Tests.Verdicts;

/// <summary>Cases in which a careless verdict would say more than the data show.</summary>
public class TruthTests
{
    private readonly Random random = new(1);

    [Fact]
    public void A_side_that_lies_wholly_above_the_other_has_no_outliers()
    {
        var result = ConvolutionTest.Equality(
            Values("X", Enumerable.Range(2001, 10)),
            Values("Y", Enumerable.Range(1001, 10)),
            Default
        );
        Assert.StartsWith("X is 1000 higher on average than Y", result.Verdict);
    }

    [Theory]
    [InlineData(true, 50)]
    [InlineData(false, 50)]
    [InlineData(false, 5000)]
    public void One_request_that_hung_for_an_hour_is_capped_with_a_warning(bool isLeft, int size)
    {
        var (hung, plain) = (Values("X", Draw(size, 40).Append(3_600_000)), Values("Y", Draw(size, 40)));
        var result = isLeft
            ? ConvolutionTest.Equality(hung, plain, Default)
            : ConvolutionTest.Equality(plain, hung, Default);
        Assert.False(result.Rejected);
        Assert.Contains(result.Warnings, warning => warning.Contains("too large to test as they are"));
    }

    [Fact]
    public void A_synergy_of_counts_is_not_explained_away_as_rounding()
    {
        var both = Values("Both", Draw(400, 3).Zip(Draw(400, 4), (a, b) => a + b + 1));
        var result = ConvolutionTest.Equality(
            SideModel.Of([.. Values("A", Draw(400, 3)).Samples, .. Values("B", Draw(400, 4)).Samples]),
            both,
            Default
        );
        Assert.Equal("MoreThanSum", result.Finding);
        Assert.Contains("more than additive", result.Verdict);
        Assert.DoesNotMatch("round|stage|time", result.Verdict);
    }

    [Fact]
    public void Correlated_stages_do_not_vouch_for_the_tail()
    {
        SideModel stages = SideModel.Of([
            .. "ABC".Select(name => Values(name.ToString(), Draw(20_000, 100, 0.8)).Samples[0]),
        ]);
        var total = Values(
            "Total",
            Enumerable.Range(0, 20_000).Select(i => Draw(3, 100, 0.8).Sum() + (i % 50 == 0 ? 300 : 0))
        );
        var result = ConvolutionTest.Equality(stages, total, OfTimes with { Correlated = true, Within = new(2, 0.1m) });
        Assert.Equal("Equivalent", result.Conclusion);
        Assert.Contains("stall outside the stages is not ruled out", result.Verdict);
        Assert.Contains("-Property 'Rest = Total - A - B - C'", result.Verdict);
        Assert.DoesNotContain("into the tail", result.Verdict);
    }

    [Fact]
    public void A_slow_query_log_gets_no_hint_to_use_zeros()
    {
        int[] queries = [.. Draw(20_000, 20, 0.8)];
        var slow = new DiscreteSample(
            "Db",
            null,
            queries.Where(ms => ms > 100).Select(ms => ((decimal)ms, 1L)),
            queries.Count(ms => ms <= 100)
        );
        var total = Values("Total", queries.Zip(Draw(20_000, 30), (a, b) => a + b));
        var result = ConvolutionTest.Equality(
            SideModel.Of([slow, .. Values("Render", Draw(5000, 30)).Samples]),
            total,
            OfTimes
        );
        Assert.Equal("LessThanSum", result.Finding);
        Assert.DoesNotContain("-ZeroValue", result.Verdict);
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(100, 1, 1)]
    [InlineData(50, 50, 50)]
    public void The_step_of_rounding_is_the_one_that_all_stages_share(int firstStep, int otherStep, int most)
    {
        var first = Values("A", Enumerable.Range(0, 3).Select(i => i * firstStep));
        var (second, total) = (Values("B", Rounded(30)), Values("Total", Rounded(40)));
        Assert.Equal(most, RoundingError.Of(new(SideModel.Of([.. first.Samples, .. second.Samples]), total)).Most);

        IEnumerable<int> Rounded(double median) =>
            Draw(500, median).Select(ms => (ms + otherStep / 2) / otherStep * otherStep);
    }

    private static SideModel Values(string name, IEnumerable<int> values) =>
        SideModel.Of([new DiscreteSample(name, null, values.Select(value => ((decimal)value, 1L)))]);

    private IEnumerable<int> Draw(int size, double median, double spread = 0.45) =>
        Enumerable.Range(0, size).Select(_ => (int)random.Latency(median, spread));
}
