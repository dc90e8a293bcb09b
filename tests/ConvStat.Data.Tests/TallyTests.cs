using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Tests;

public class TallyTests
{
    private static readonly RowOptions Timed = Named("A") with { TimeProperty = "T" };

    [Fact]
    public void Blocks_are_the_narrowest_that_fit_whatever_the_order_and_however_the_rows_are_split() =>
        Gen.Select(
                Gen.Select(Gen.OneOf(Gen.Long[0, 300], Gen.Long[-1_000_000_000, 1_000_000_000]), Gen.Int[0, 3]).Array[
                    2,
                    1500
                ],
                Gen.Bool
            )
            .ForAll(test =>
            {
                var (rows, clusters) = test;
                var options = clusters ? Named("A") with { ClusterBy = "T" } : Timed;
                var whole = Tally(rows);
                Assert.Equal(whole.BlockCounts, Tally([.. rows.Reverse()]).BlockCounts);
                Assert.Equal(
                    whole.BlockCounts,
                    DiscreteSample
                        .Merge([Tally(rows[(rows.Length / 2)..]), Tally(rows[..(rows.Length / 2)])])
                        .BlockCounts
                );
                Assert.InRange(whole.Tally.Blocks.Blocks.Length, 1, clusters ? 64 : 400);
                long[] clock = [1, 10, 100, 500, 1000, 5000, 15_000, 60_000, 300_000, 900_000, 3_600_000, 10_800_000];
                if (!clusters)
                    Assert.Equal(
                        clock.First(width =>
                            rows.Select(row => Math.Floor((double)row.Item1 / width)).Distinct().Count() <= 400
                        ),
                        whole.Tally.Blocks.Width
                    );

                DiscreteSample Tally((long Key, int Value)[] part) =>
                    Pipe(
                        options,
                        ["T", "A"],
                        part.Select(row =>
                            new object[] { clusters ? row.Key : DateTime.UnixEpoch.AddMilliseconds(row.Key), row.Value }
                        )
                    )
                        .Groups[0]
                        .Samples.Single();
            });

    [Fact]
    public void The_order_of_day_and_month_is_settled_by_the_column_the_culture_or_another_file()
    {
        const string Doubtful = "T,A\n03/04/2026,1\n05/04/2026,2\n";
        var byDay = Timed with { Period = Period.Day };
        Assert.Contains("line 2", Fails(ErrorId.AmbiguousTime, () => Import(byDay, Doubtful).Whole).Message);
        Assert.Equal(
            "2026-04-03/A 1:1; 2026-04-05/A 2:1; 2026-04-13/A 3:1",
            Import(byDay, Doubtful + "13/04/2026,3\n").Shown
        );
        Assert.Equal(
            "2026-04-03/A 1:1; 2026-04-05/A 2:1; 2026-04-13/A 3:1",
            Import(byDay, Doubtful, "T,A\n13/04/2026,3\n").Shown
        );
        Assert.Equal(
            "2026-03-04/A 1:1; 2026-05-04/A 2:1; 2026-05-13/A 3:1",
            Import(byDay, Doubtful + "05/13/2026,3\n").Shown
        );
        Assert.Equal(
            "2026-04-03/A 1:1; 2026-04-05/A 2:1",
            Import(byDay with { Culture = new("en-GB") }, Doubtful).Shown
        );
        Assert.Contains(
            "line 5",
            Fails(ErrorId.AmbiguousTime, () => Import(byDay, Doubtful + "13/04/2026,3\n04/13/2026,3\n").Whole).Message
        );
    }

    [Theory]
    [InlineData("Hour", "2026-03-01T23")]
    [InlineData("Day", "2026-03-01")]
    [InlineData("Week", "2026-W09")]
    [InlineData("Month", "2026-03")]
    public void A_period_is_that_of_the_time_as_written(string period, string label) =>
        Assert.Equal(
            $"web, {label}/A 1:1",
            Import(
                Timed with
                {
                    Period = Enum.Parse<Period>(period),
                    GroupBy = ["H"],
                },
                "T,H,A\n2026-03-01T23:30:00-05:00,web,1\n"
            ).Shown
        );

    [Theory]
    [InlineData("soon", "'T' is 'soon' in line 3")]
    [InlineData("", "no time in line 3")]
    public void A_row_without_a_time_is_named(string time, string message) =>
        Assert.Contains(
            message,
            Fails(ErrorId.InvalidTime, () => Import(Timed, $"T,A\n2026-03-01,1\n{time},2\n").Whole).Message
        );

    [Fact]
    public void Bursts_are_noticed_and_independent_sorted_or_tallied_values_are_not()
    {
        var random = new Random(1);
        double level = 0;
        Assert.Equal(
            "bursts > Stamp",
            Notes(Enumerable.Range(0, 2000).Select(_ => (int)(level = 0.9 * level + 10 * random.NextDouble())))
        );
        int falseAlarms = Enumerable
            .Range(0, 400)
            .Count(i =>
                Notes(Enumerable.Range(0, 128 + 3 * i).Select(_ => (int)Math.Pow(random.NextDouble() + 1e-4, -0.9)))
                    is not null
            );
        Assert.InRange(falseAlarms, 0, 3);
        Assert.Null(Notes(Enumerable.Range(0, 2000).Select(_ => random.Next(500)).OrderDescending()));
        Assert.Null(Notes([.. Enumerable.Repeat(1, 700), .. Enumerable.Repeat(0, 300), .. Enumerable.Repeat(2, 100)]));
        Assert.Null(
            Pipe(
                Any with
                {
                    CountProperty = "N",
                },
                ["A", "N"],
                Enumerable.Range(0, 900).Select(i => new object[] { i / 300 % 2, 1 })
            )
                .Groups[0]
                .Samples.Single()
                .Notes
        );

        static string Notes(IEnumerable<int> values) =>
            Pipe(Any, ["Stamp", "A"], values.Select(value => new object[] { "2026-03-01 10:00", value }))
                .Groups[0]
                .Samples.Single()
                .Notes;
    }

    [Fact]
    public void A_blank_does_not_hide_correlated_columns()
    {
        var rows = Enumerable
            .Range(0, 200)
            .Select(i => new object[] { i % 50 == 0 ? null : i % 7, i == 33 ? "" : i % 7 + i % 2 });
        Assert.Equal(["B"], Pipe(Any, ["A", "B"], rows).Groups[0].Samples.First().Noticed.CorrelatedWith);
    }

    [Fact]
    public void Missing_values_can_be_named_as_texts_or_numbers() =>
        Assert.Equal(
            "A 3:1 missing 4",
            Import(
                Any with
                {
                    Missing = new([-1, "Timeout"]),
                },
                "A,Note\n-1,a\n-1.0,a\ntimeout,a\n TIMEOUT ,a\n3,a\n"
            ).Shown
        );

    [Fact]
    public void The_columns_chosen_by_default_are_not_changed_by_dashes_or_durations()
    {
        const string Text = "A,Dashes,Wait,Some\n1,-,5ms,1\n2,-,6ms,2\n3,7,1s,-\n";
        Assert.Equal("A 1:1 2:1 3:1; Some 1:1 2:1 missing 1", Import(Any, Text).Shown);
        Assert.Equal("Wait 5:1 6:1 1000:1; Dashes 7:1 missing 2", Import(Named("Wait", "Dashes"), Text).Shown);
    }

    [Fact]
    public void A_wildcard_picks_numeric_columns_unless_one_has_its_very_name()
    {
        Assert.Equal("TimeA 1:1; TimeB 2:1", Import(Named("time*"), "TimeA,Timestamp,TimeB,X\n1,noon,2,3\n").Shown);
        Assert.Equal("Time* 2:1", Import(Named("Time*"), "TimeA,Time*\n1,2\n").Shown);
        Fails(ErrorId.MissingProperty, () => Import(Named("Z*"), "A,B\n1,2\n").Whole);
    }

    [Fact]
    public void Notes_survive_as_text_whatever_they_hold() =>
        Gen.Select(Gen.String[Gen.Char["a|>%2 \n\\:7C"], 1, 12], Gen.String[Gen.Char["a|>%2 \n\\:7C"], 1, 12])
            .ForAll(test =>
            {
                var notes = new SampleNotes
                {
                    Bursts = true,
                    TimeColumn = $"<{test.Item1}>",
                    NotRead = [new($"<{test.Item1}>", $"<{test.Item2}>")],
                };
                var read = SampleNotes.Parse(notes.ToText());
                Assert.Equal(
                    (notes.TimeColumn, notes.NotRead[0].ToString()),
                    (read.TimeColumn, read.NotRead.Single().ToString())
                );
            });

    [Fact]
    public void Counts_stay_exact_past_the_array_of_small_values()
    {
        var rows = Enumerable.Range(0, 300_000).Select(i => new object[] { i % 3 == 0 ? i % 2000 - 5 : 7 }).ToList();
        var sample = (DiscreteSample)Pipe(Named("A") with { InOrder = true }, ["A"], rows).Samples.Single();
        Assert.Equal(
            rows.CountBy(row => (int)row[0]).OrderBy(pair => pair.Key).Select(pair => (long)pair.Value),
            sample.Counts
        );
        Assert.All(sample.Tally.Blocks.Blocks[..^1], block => Assert.Equal(1024, block.Size));
        Assert.Equal(sample.Counts, ((DiscreteSample)Pipe(Named("A"), ["A"], rows).Samples.Single()).Counts);
    }

    [Fact]
    public void A_spreadsheet_s_day_numbers_are_not_taken_for_seconds_without_a_word()
    {
        var options = Named("A") with { TimeProperty = "T" };
        Assert.Contains("day numbers", Import(options, "T,A\n46083.45,1\n46095.5,2\n").Warnings);
        Assert.Empty(Import(options, "T,A\n0.5,1\n46095.5,2\n").Warnings);
    }
}
