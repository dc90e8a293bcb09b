using System.Globalization;
using ConvStat.Data.Values;
using ConvStat.Numerics;

namespace ConvStat.Tests;

public class ValueTests
{
    [Theory]
    [InlineData("12ms", "12")]
    [InlineData("1.5 s", "1500")]
    [InlineData("1,5 s", "1500")]
    [InlineData("800us", "0.8")]
    [InlineData("800\u00B5s", "0.8")]
    [InlineData("250ns", "0.00025")]
    [InlineData("1m30.5s", "90500")]
    [InlineData("-2 min", "-120000")]
    [InlineData("00:00:01.25", "1250")]
    [InlineData("1.02:03:04", "93784000")]
    [InlineData("5m", null)]
    [InlineData("1:30", null)]
    [InlineData("3s2h", null)]
    [InlineData("12 MB", null)]
    public void A_duration_is_its_milliseconds(string text, string expected) =>
        Assert.Equal(
            expected,
            DurationText.Read(text) is { IsNumber: true } reading ? TextFormat.Of(Decimals.Trim(reading.Value)) : null
        );

    [Theory]
    [InlineData("2026-03-14T15:09:26.535Z")]
    [InlineData("2026-03-14 15:09:26,535")]
    [InlineData("2026-03-14T16:09:26.5358979+01:00")]
    [InlineData("2026-03-14T09:39:26.535-0530")]
    [InlineData("2026-03-14 15:09:26.535 +0000 UTC")]
    [InlineData("20260314T150926.535Z")]
    [InlineData("2026/03/14 15:09:26.535")]
    [InlineData("[14/Mar/2026:08:09:26.535 -0700]")]
    [InlineData("03/14/2026 15:09:26.535")]
    [InlineData("3/14/2026 3:09:26.535\u202FPM")]
    [InlineData("14/03/2026 4:09:26.535 p.m. +01:00")]
    [InlineData("14.03.2026 15:09:26.535")]
    [InlineData("Saturday, March 14, 2026 3:09:26.535 PM")]
    [InlineData("/Date(1773500966535)/")]
    [InlineData("1773500966.535")]
    [InlineData("1773500966.5358979")]
    [InlineData("1773500966535")]
    [InlineData("1773500966535897")]
    [InlineData("1773500966535897932")]
    public void Every_spelling_of_a_time_is_the_same_instant(string text) =>
        Assert.Equal(
            new DateTimeOffset(2026, 3, 14, 15, 9, 26, 535, default).ToUnixTimeMilliseconds(),
            TimeText.Read(text, null).Utc
        );

    [Theory]
    [InlineData("15:09:26")]
    [InlineData("Mar 14 15:09:26")]
    [InlineData("2026-02-30 10:00:00")]
    [InlineData("2026-03-14 25:00:00")]
    [InlineData("2026-03-14 15:09:26 +05:3")]
    [InlineData("1.77E+12")]
    [InlineData("yesterday")]
    [InlineData("true")]
    public void A_time_that_would_need_a_guess_is_refused(string text) =>
        Assert.Equal(TimeKind.Invalid, TimeText.Read(text, null).Kind);

    [Fact]
    public void What_dotnet_writes_in_any_of_these_cultures_is_read_back() =>
        Gen.Select(
                Gen.Long[0, 4_000_000_000],
                Gen.OneOfConst(
                    "en-US",
                    "en-GB",
                    "de-DE",
                    "fr-FR",
                    "nl-NL",
                    "fi-FI",
                    "ja-JP",
                    "hu-HU",
                    "cs-CZ",
                    "ko-KR",
                    "sv-SE"
                )
            )
            .ForAll(test =>
            {
                var (time, culture) = (DateTime.UnixEpoch.AddSeconds(test.Item1), new CultureInfo(test.Item2));
                var data = Pipe(
                    Named("A") with
                    {
                        TimeProperty = "T",
                        Culture = culture,
                    },
                    ["T", "A"],
                    [
                        [time.ToString(culture), 1],
                    ]
                );
                Assert.Equal(1000 * test.Item1, data.Groups[0].Samples.Single().Tally.Blocks.First);
            });

    [Fact]
    public void A_week_is_that_of_ISO_8601() =>
        Gen.Long[-100_000_000_000, 4_000_000_000_000]
            .ForAll(
                written =>
                {
                    var time = DateTime.UnixEpoch.AddMilliseconds(written);
                    Assert.Equal(
                        $"{ISOWeek.GetYear(time)}-W{ISOWeek.GetWeekOfYear(time):00}",
                        Periods.Label(Period.Week, written)
                    );
                },
                2000
            );

    [Fact]
    public void The_quick_path_reads_and_rounds_a_number_as_the_general_one_does() =>
        Gen.Select(
                Gen.Long[-99_999_999, 99_999_999],
                Gen.Int[0, 7],
                Gen.Int[0, 9],
                Gen.OneOfConst(1m, 0.5m, 0.001m, 25m, 0.3m, 1e-20m)
            )
            .ForAll(
                test =>
                {
                    var (mantissa, drop, scale, step) = test;
                    string text = TextFormat.Of(Decimals.Of(mantissa / Field.PowersOfTen[drop], scale));
                    Field field = default;
                    new FieldReader(NamedValues.None).Read(new ValueRow([text]), 0, named: false, ref field);
                    Assert.Equal(NumberText.Read(text), field.Reading);
                    field.RoundTo(Field.Of(new(ValueKind.Number, step)));
                    Assert.Equal(Decimals.RoundTo(NumberText.Read(text).Value, step), field.Value);
                },
                3000
            );

    [Theory]
    [InlineData("Time*", "timetaken", true)]
    [InlineData("*Time", "Timer", false)]
    [InlineData("s?age[1-3]", "Stage2", true)]
    [InlineData("stage[13]", "Stage2", false)]
    [InlineData("t*[ms]", "total[ms]", true)]
    [InlineData("*", "", true)]
    public void A_wildcard_matches_as_PowerShell_s_does(string pattern, string name, bool matches) =>
        Assert.Equal(matches, NamePattern.Matches(pattern, name));
}
