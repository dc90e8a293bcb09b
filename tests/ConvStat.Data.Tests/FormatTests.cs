using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Tests;

public class FormatTests
{
    [Theory]
    [InlineData("w3c.log", "sc-status sc-bytes", "sc-status 200:2 404:1; sc-bytes 700:1 800:1 900:1", "")]
    [InlineData("w3c-tab.log", "", "sc-bytes 800:1 900:1; time-taken 5:1 7:1", "")]
    [InlineData("w3c-comma.log", "Dns Total", "Dns 0:1 1:1 2:1; Total 1:1 2:2", "")]
    [InlineData("hash-header.txt", "", "Dns 0:1 1:1 2:1; Connect 10:1 11:1 12:1; Total 100:1 101:1 102:1", "")]
    [InlineData("errors.xls", "B", "B 0:1 1:2 2:1 missing 2", "#DIV/0!")]
    [InlineData(
        "split-row.jtl",
        "elapsed Latency",
        "elapsed 8:1 10:1 20:1 30:1; Latency 15:1 25:1 missing 2",
        "2 rows are short of fields, the first in line 2"
    )]
    [InlineData("footer.csv", "", "A 1:1 2:2", "from line 5, labelled as totals")]
    [InlineData("aggregated.csv", "", "Count 10:1 20:1", "line 4, labelled as totals")]
    [InlineData("long-integers.jsonl", "", "A 12345678901234567890:1 12345678901234567891:1", "")]
    [InlineData("rownames.csv", "", "k 0:1 1:1 2:1; Freq 25:2 50:1", "blank heading")]
    [InlineData("array.json", "", "A 0:2 1:2; B 1:1 2:1 3:1 4:1", "")]
    [InlineData("dash.jsonl", "up", "up 0.003:1 0.008:1 missing 1", "")]
    [InlineData("units.csv", "Connect", "Connect 10:1 12:1 30:1", "")]
    [InlineData("units.csv", "", "Dns 1:2 2:1", "")]
    [InlineData("durations.xlsx", "Wait", "Wait 1000:1 2000:1 3000:1 4000:1", "")]
    [InlineData("space-before-quote.csv", "", "A 1:1 2:1", "")]
    [InlineData("repeated-header.csv", "", "A 0:1 1:1 2:1; B 0:1 1:2", "")]
    [InlineData("ragged-first.xlsx", "", "A 0:1 1:1; B 1:1 2:1", "")]
    [InlineData("odd-separator.csv", "", "A 1:1; B 2:1", "")]
    public void Reads_the_file_plain_and_in_gzip(string name, string columns, string expected, string warning)
    {
        var options = columns.Length == 0 ? Any : Named(columns.Split(' '));
        foreach (
            var imported in new[]
            {
                ImportPaths(options, new(), Input(name)),
                Import(options, new(), Gzip(File.ReadAllBytes(Input(name)))),
            }
        )
        {
            Assert.Equal(expected, imported.Shown);
            Assert.True(
                warning.Length == 0 ? imported.Warnings.Length == 0 : imported.Warnings.Contains(warning),
                imported.Warnings
            );
        }
    }

    [Theory]
    [InlineData("iis.log", "time", "time-taken", 1)]
    [InlineData("nginx.log", "time_local", "rt", 1000)]
    [InlineData("caddy.log", "ts", "duration", 1000)]
    [InlineData("jmeter.jtl", "timeStamp", "elapsed", 1)]
    [InlineData("k6.json", "data.time", "data.value", 1)]
    public void Each_server_s_log_of_the_same_requests_gives_the_same_latencies_and_times(
        string name,
        string time,
        string latency,
        int unit
    )
    {
        var sample = ImportPaths(Named(latency) with { TimeProperty = time, RoundTo = 1m / unit }, new(), Input(name))
            .Whole.Groups[0]
            .Samples.Single();
        Assert.Equal([12, 14, 15, 31, 48, 230], sample.Values.Select(value => value * unit));
        Assert.Equal(
            (1_772_442_001, 1_772_442_012),
            (sample.Tally.Blocks.First / 1000, sample.Tally.Blocks.Last / 1000)
        );
    }

    [Fact]
    public void Performance_Monitor_has_the_month_first() =>
        Assert.Equal(
            "2026-03-02",
            ImportPaths(
                Named("*Queue Length") with
                {
                    TimeProperty = "(PDH*",
                    Period = Period.Day,
                },
                new(),
                Input("perfmon.csv")
            )
                .Whole.Groups.Single()
                .Label
        );

    [Fact]
    public void Named_columns_and_groups_are_read_as_meant()
    {
        Assert.Contains(
            "req.host",
            Fails(ErrorId.InvalidValue, () => Read("nested.jsonl", Named("n") with { GroupBy = ["req"] }).Whole).Message
        );
        Assert.Equal("a/n 0:1; b/n 5:1", Read("nested.jsonl", Any with { GroupBy = ["req.host"] }).Shown);
        Assert.Equal("web 01/A 1:1 2:1", Read("no-break-space.csv", Any with { GroupBy = ["Host"] }).Shown);
        Assert.Equal("units.csv/Dns 1:2 2:1", Read("units.csv", Any with { GroupBy = ["SourceFile"] }).Shown);
        Assert.Equal(
            "Dns 0:5 missing 3",
            Read(
                "like-a-sample.csv",
                new()
                {
                    NameProperty = "Name",
                    ValueProperty = "Values",
                    CountProperty = "Counts",
                }
            ).Shown
        );
        Assert.Equal("a.b 2:1", Import(Named("a.b"), """{"a":{"b":1},"a.b":2}""").Shown);
        Assert.Equal(
            "t.x.dns 1:1; t.x.tls 2:1",
            Import(Named("t.x.*"), """{"t":{"y":7,"x":{"dns":1,"tls":2}}}""").Shown
        );
        Assert.Equal(
            "sc-status 200:2 404:1",
            ImportPaths(Named("sc-status"), new() { Delimiter = ' ' }, Input("w3c.log")).Shown
        );

        var uncounted = Read("na-count.csv", Named("a", "b") with { CountProperty = "n", Joint = true });
        Assert.Equal(12, uncounted.Whole.Groups[0].Joints.Single().Size);
        Assert.Contains("line 5", uncounted.Warnings);
        Assert.Contains(
            "never calculated",
            Fails(ErrorId.InvalidValue, () => Read("uncalculated.xlsx", Named("Total")).Whole).Message
        );
        Assert.Contains("no header", Fails(ErrorId.MalformedFile, () => Read("noheader.csv", Any).Whole).Message);

        static Imported Read(string name, RowOptions options) => ImportPaths(options, new(), Input(name));
    }

    [Theory]
    [InlineData("#Fields: a b\n1 2\n#Date: x\n#Fields: b c a\n3 9 -\n", "a 1:1 missing 1; b 2:1 3:1; c 9:1 missing 1")]
    [InlineData("Host    A   B\n----    -   --\nweb     1   20\n\"db 1\"  2   -\n", "A 1:1 2:1; B 20:1 missing 1")]
    [InlineData("Wait time\n1 234\n5\n", "Wait time 5:1 1234:1")]
    [InlineData("#\tA\tB\n1\t2\t3\n", "# 1:1; A 2:1; B 3:1")]
    [InlineData("#\tA\tB\n2\t3\n4\t5\n", "A 2:1 4:1; B 3:1 5:1")]
    [InlineData("# A,B\n1,2\n", "# A 1:1; B 2:1")]
    [InlineData("[{\"A\":1},\n{\"A\":2}]\n[{\"A\":2}]", "A 1:1 2:2")]
    [InlineData("{\n \"A\": 1\n}\n{\n \"A\": [2, 3]\n}\n", "A 1:1 2:1 3:1")]
    [InlineData(
        "{\"A\":1,\"x\":-Infinity,\"y\":\"a\tb\",\"z\\ud800\":\"\\ud800\"}\n{\"A\":NaN,\"y\":\"NaN\\\"\"}\n",
        "A 1:1 missing 1"
    )]
    [InlineData("{\"\u00E9\":\"\u00FC\",\"A\":\"1\\u0032\"}\n", "A 12:1")]
    [InlineData("Type,Name,A\nGET,/a,1\nGET,/b,1\n,Aggregated,2\nAverage,,1\n", "A 1:2")]
    [InlineData("A,B\n1,2\n3,4\n\n(2 rows affected)\n", "A 1:1 3:1; B 2:1 4:1")]
    [InlineData("\uFEFFA,B\n1,2\n#TYPE X\n\uFEFF\"A\",\"B\"\n3,4\n", "A 1:1 3:1; B 2:1 4:1")]
    [InlineData("Disk,A\n5\" wide,1\n\"two\nlines\",2\n", "A 1:1 2:1")]
    public void Reads_other_forms_of_the_same_kinds(string text, string expected) =>
        Assert.Equal(expected, Import(Any, text).Shown);

    [Theory]
    [InlineData("alice,3\nbob,5\n", "MalformedFile", "no header")]
    [InlineData("2026-03-01,1,2\n2026-03-02,1,2\n", "MalformedFile", "no header")]
    [InlineData("A B C\n1 2 3\n1 3\n4 5 6\n", "MalformedFile", "line 3")]
    [InlineData("<?xml version='1.0'?>\n<a/>", "MalformedFile", "XML")]
    [InlineData("{\"log\": {\"version\": \"1.2\", \"entries\": []}}", "NoData", "log.version")]
    [InlineData("[{\"A\":1},\n{\"A\":2},", "MalformedFile", "brackets close")]
    [InlineData("Stage,Ms\nDns,1\n", "MissingProperty", "-NameProperty Stage")]
    public void Says_what_is_wrong(string text, string id, string advice) =>
        Assert.Contains(
            advice,
            Fails(Enum.Parse<ErrorId>(id), () =>
                Import(id == "MissingProperty" ? Named("Dns") : Any, text).Whole
            ).Message
        );

    [Fact]
    public void Refuses_what_is_past_a_limit()
    {
        Fails(ErrorId.NestingTooDeep, () => Import(Any, "{\"A\":1}\n{\"A\":" + new string('[', 2000) + "\n").Whole);
        Fails(ErrorId.NestingTooDeep, () => Import(Any, "[{\"A\":" + new string('[', 2000)).Whole);
        Fails(ErrorId.LineTooLong, () =>
            Import(
                Any,
                new(),
                Gzip(Bytes("[{\"A\":\"" + string.Concat(Enumerable.Repeat("12345678", 2_200_000))))
            ).Whole
        );
        Assert.Equal(
            "A 1:1",
            Import(Any, "{\"A\":1,\"B\":" + new string('[', 1000) + "\"x\"" + new string(']', 1000) + "}\n").Shown
        );
    }

    [Fact]
    public void A_gzip_file_that_is_cut_anywhere_is_refused_and_joined_ones_are_read()
    {
        byte[] whole = Gzip(Bytes("A\n" + string.Concat(Enumerable.Range(0, 60).Select(i => $"{i * i}\n"))));
        for (int length = 2; length < whole.Length; length++)
            Assert.Contains(
                "cut short",
                Fails(ErrorId.MalformedFile, () => Import(Any, new(), whole[..length]).Whole).Message
            );
        Assert.Equal(
            120,
            Import(
                Any,
                new(),
                [
                    [.. whole, .. whole],
                ]
            )
                .Whole.Groups[0]
                .Samples.Single()
                .Size
        );
        Fails(ErrorId.MalformedFile, () => Import(
                Any,
                new(),
                [
                    [.. whole, .. whole[..40]],
                ]
            ).Whole);
    }

    [Fact]
    public void Files_learn_from_each_other_and_a_bad_one_is_noted_on_every_sample()
    {
        foreach (bool reversed in new[] { false, true })
        {
            string[] paths = [Input("comma-1.csv"), Input("comma-2.csv")];
            var imported = ImportPaths(Any, new(), reversed ? [paths[1], paths[0]] : paths);
            Assert.Contains("-Culture", Fails(ErrorId.AmbiguousNumber, () => imported.Whole).Message);
            Assert.Equal(paths[1], imported.Data.Groups[0].Samples.Single().Noticed.NotRead.Single().Name);
        }
        var lacking = Import(Any, "A,B\n1,2\n", "A\n3\n4\n", "C\n5\n");
        Assert.Equal("A 1:1 3:1 4:1; B 2:1 missing 2; C 5:1", lacking.Shown);
        Assert.Contains("no values for B", Assert.Single(lacking.Outcomes[1].Warnings));
    }

    [Fact]
    public void Says_what_it_decided() =>
        Assert.Equal(
            "format: delimited text|compression: gzip|encoding: utf-8|delimiter: ';'|header: line 2|columns used: A; left out: Host|rows: 2 read, 1 short, 1 skipped",
            string.Join('|', Import(Any, new(), Gzip(Bytes("Title\nHost;A\nx;1\n\ny\n"))).Outcomes[0].Decisions)
        );
}
