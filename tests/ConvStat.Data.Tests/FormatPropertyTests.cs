using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Hypotheses;

namespace ConvStat.Tests;

public class FormatPropertyTests
{
    private static readonly string[] Headings = ["T", "Host", "A", "B"];

    private static readonly Gen<string> Value = Gen.Frequency(
        (6, Gen.Int[-3, 40].Select(i => TextFormat.Of(i))),
        (2, Gen.Int[0, 999].Select(i => TextFormat.Of(i / 100m))),
        (1, Gen.OneOfConst("-", "NA", "12ms", "1e3", "123456789012345678901"))
    );

    private static readonly Gen<string[][]> Rows = Gen.Select(
            Gen.Long[1_700_000_000, 1_700_100_000],
            Gen.OneOfConst("web", "WEB", "db", "caf\u00E9"),
            Value,
            Value
        )
        .Select(row => new[] { TextFormat.Of(row.Item1), row.Item2, row.Item3, row.Item4 })
        .Array[2, 400];

    private static readonly Gen<RowOptions> Options = Gen.Select(
            Gen.Int[0, 3],
            Gen.Bool,
            Gen.Bool,
            Gen.OneOfConst<decimal?>(null, 0.5m)
        )
        .Select(choice =>
            Named("A", "B") with
            {
                TimeProperty = choice.Item1 == 1 ? "T" : null,
                InOrder = choice.Item1 == 2,
                ClusterBy = choice.Item1 == 3 ? "T" : null,
                GroupBy = choice.Item2 ? ["Host"] : [],
                Joint = choice.Item3,
                RoundTo = choice.Item4,
            }
        );

    private static readonly Func<IEnumerable<string[]>, string>[] Writers =
    [
        rows => Lines(rows.Prepend(Headings).Select(row => string.Join(',', row))),
        rows =>
            Lines(rows.Prepend(Headings).Select(row => string.Join('\t', row.Select(field => $"\"{field}\"")) + "\r")),
        rows => Lines(rows.Prepend(Headings).Select(row => string.Join(' ', row.Select(field => field.PadRight(8))))),
        rows => "#Fields: T Host A B\n" + Lines(rows.Select(row => string.Join(' ', row))),
        rows => Lines(rows.Select(Json)),
        rows => "[\n" + string.Join(",\n", rows.Select(Json)).Replace(",", ",\n") + "]",
        rows =>
            Lines(
                rows.Select(row =>
                    $"192.0.2.1 - - [14/Mar/2026:09:00:00 +0000] \"GET / HTTP/1.1\" 200 5 \"-\" \"probe\" {Pairs(row)}"
                )
            ),
    ];

    [Fact]
    public void Files_of_every_format_give_the_samples_of_the_same_rows_piped() =>
        Gen.Select(Rows, Options, Gen.Int[0, Writers.Length], Gen.Bool)
            .ForAll(test =>
            {
                var (rows, options, format, packed) = test;
                byte[][] files =
                [
                    .. rows.Chunk(rows.Length / 2 + 1)
                        .Select(part =>
                            format < Writers.Length ? Bytes(Writers[format](part)) : Workbook([Headings, .. part])
                        )
                        .Select(bytes => packed ? Gzip(bytes) : bytes),
                ];
                Assert.Equal(Stored(Pipe(options, Headings, rows)), Stored(Import(options, new(), files).Whole));
            });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void Neither_the_samples_nor_the_first_error_depend_on_the_threads(int format)
    {
        var random = new Random(format);
        string[][] rows =
        [
            .. Enumerable
                .Range(0, 60_000)
                .Select(i =>
                    new[]
                    {
                        $"{1_700_000_000 + i}",
                        format == 1 && i % 3 == 0 ? "two\nlines" : $"h{random.Next(9)}",
                        $"{i / 999 % 7 + random.Next(3)}",
                        $"{random.Next(900)}",
                    }
                ),
        ];
        foreach (
            var options in new[] { Named("A", "B") with { GroupBy = ["Host"] }, Named("A") with { InOrder = true } }
        )
            Assert.Equal(
                Stored(Pipe(options, Headings, rows)),
                Stored(Read(options, threads: 4).Whole).Replace("time_local", "T")
            );

        rows[41_000][0] = rows[52_000][0] = "never";
        string text = Writers[format](rows);
        long line = 1 + text.AsSpan(0, text.IndexOf("never", StringComparison.Ordinal)).Count('\n');
        foreach (int threads in new[] { 1, 4 })
            Assert.Contains(
                $"'never' in line {line},",
                Fails(ErrorId.InvalidTime, () => Read(Named("A") with { TimeProperty = "T" }, threads).Whole).Message
            );

        Imported Read(RowOptions options, int threads) =>
            Import(options, new() { Threads = threads }, Bytes(Writers[format](rows)));
    }

    [Fact]
    public void Damaged_text_is_a_value_or_is_refused_by_each_reader() =>
        Damaged(
                "-1,234.5e-3",
                "79228162514264337593543950335",
                "1 234,5",
                "1h2m3.5s",
                "9999999999999999 min",
                "1.02:03:04.5",
                "2026-03-14T15:09:26.535+01:00",
                "9999-12-31 23:59:60 -1400",
                "0001-01-01 00:00:00+14",
                "[14/Mar/2026:08:09:26 -0700]",
                "3/4/2026 3:09 PM",
                "/Date(1773500966535)/",
                "March 14, 2026",
                "2*A - [B c] + 1.5",
                "99999999999999999999999999999*A*9"
            )
            .ForAll(
                text =>
                {
                    Field field = default;
                    new FieldReader(NamedValues.None).Read(new ValueRow([text]), 0, named: true, ref field);
                    Assert.Equal(FieldReader.ReadAsNamed(text).IsNumber, field.IsNumber);
                    if (TimeText.Read(text, text.Length % 2 == 0 ? null : new("de-DE")) is { IsTime: true } time)
                        Assert.NotEmpty(
                            Periods.Label(
                                Period.Week,
                                (time.Kind == TimeKind.EitherOrder ? time.Swapped() : time).Written
                            ) + UnixTime.ToDateTime(time.Utc)
                        );
                    Assert.InRange(TimeText.ReadClock(text).Written, 0, 86_400_999);
                    Assert.True(
                        Record.Exception(() => FormulaParser.Parse([text], ["A", "B c"])) is not { } fault
                            || ConvStatException.From(fault) is not null
                    );
                },
                30_000
            );

    [Fact]
    public void A_damaged_file_is_read_or_refused_in_words_of_our_own() =>
        Gen.Select(
                Damaged([
                    .. Directory
                        .GetFiles(Input(""))
                        .Where(file => !file.Contains(".xls"))
                        .Order(StringComparer.Ordinal)
                        .Select(File.ReadAllText),
                ]),
                Gen.OneOfConst(
                    Any,
                    Any with
                    {
                        Joint = true,
                    },
                    Named("*") with
                    {
                        TimeProperty = "*time*",
                    },
                    Any with
                    {
                        GroupBy = ["request.host"],
                    }
                )
            )
            .ForAll(
                test =>
                {
                    var imported = Import(test.Item2, test.Item1);
                    Assert.True(
                        imported.Outcomes[0].Fault is { } fault
                            ? !fault.Message.Contains("could not be read as a table")
                            : imported.Data.VariableNames.Count > 0,
                        imported.Outcomes[0].Fault?.ToString()
                    );
                },
                4000
            );

    [Fact]
    public void A_time_reads_alike_whatever_came_before_it()
    {
        string[] times =
        [
            "2026-03-14T15:09:26.535+01:00",
            "2026-03-14 15:09:26Z",
            "2026-03-14T15:09:59.1234567",
            "2026-03-14 03:09:26.5 PM",
            "2026-03-14 15:09:26,535",
        ];
        Gen.OneOfConst(times)
            .SelectMany(first => Gen.Select(Gen.Const(first), Gen.Int[15, first.Length - 1], Gen.Char["0569.,Z+ "]))
            .ForAll(
                test =>
                {
                    var (first, at, replacement) = test;
                    var recent = new RecentTime(null);
                    foreach (string text in new[] { first, first[..at] + replacement + first[(at + 1)..], first })
                    {
                        recent.Read(text, out var time);
                        Assert.Equal(TimeText.Read(text, null), time);
                    }
                },
                5000
            );
    }

    [Fact]
    public void A_JSON_line_reads_alike_after_lines_of_its_shape_and_after_others()
    {
        const string Line = """{"a":-12.5e1,"h":"w\u0065b\n", "r":{"n":0.25,"x":["y\"",true,null]},"b":false}""";
        string other = Line.Replace("{\"a\"", "{ \"a\"");
        Gen.Select(
                Damaged(Line),
                Gen.OneOfConst(Any, Named("a", "b", "r.n") with { GroupBy = ["h"] }, Named("a", "r.x"))
            )
            .ForAll(
                test => Assert.Equal(After(other, test.Item1, test.Item2), After(Line, test.Item1, test.Item2)),
                3000
            );

        static string After(string before, string line, RowOptions options) =>
            Import(options, Lines([before, before, before, line])) is var imported
            && imported.Outcomes[0].Fault is { } fault
                ? fault.Message
                : Stored(imported.Data);
    }

    /// <summary>One of the texts, with a few runs of characters cut out or replaced.</summary>
    private static Gen<string> Damaged(params string[] texts) =>
        Gen.Select(
                Gen.OneOfConst(texts),
                Gen.Select(
                    Gen.Double.Unit,
                    Gen.Int[0, 4],
                    Gen.String[Gen.Char["0199.,:-+/ \t\n\r\"\\#[]{}=*eETZms\0\u00A0\uFF11\u0663\uFEFF"], 0, 3]
                ).Array[1, 3]
            )
            .Select(test =>
                test.Item2.Aggregate(test.Item1, (text, edit) =>
                    (int)(edit.Item1 * text.Length) is var at
                        ? text[..at] + edit.Item3 + text[Math.Min(text.Length, at + edit.Item2)..]
                        : text
                )
            );

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private static string Pairs(string[] row) =>
        string.Join(' ', Headings.Zip(row, (name, field) => $"{name}={field}"));

    private static string Json(string[] row) =>
        "{"
        + string.Join(
            ',',
            Headings.Zip(row, (name, field) =>
                $"\"{name}\":" + (char.IsDigit(field[^1]) && field[0] != 'h' ? field : $"\"{field}\"")
            )
        )
        + "}";
}
