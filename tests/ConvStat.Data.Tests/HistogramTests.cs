namespace ConvStat.Tests;

public class HistogramTests
{
    private static readonly (string File, string Name)[] Sources =
    [
        ("metrics.prom", "request_duration_seconds"),
        ("prometheus-range.json", "request_duration_seconds"),
        ("otlp-metrics.json", "http.server.request.duration"),
        ("latency.hgrm", "Value"),
    ];

    private static readonly string[] Pieces =
    [
        "",
        "-",
        "\"",
        "{",
        "}",
        "]",
        ",",
        "\n",
        "0",
        "9e99",
        "NaN",
        "+Inf",
        "99999999999999999999",
        "null",
        "\\",
        "-1",
    ];

    [Fact]
    public void A_damaged_histogram_is_read_or_refused_in_words_of_our_own() =>
        Gen.Select(
                Gen.OneOfConst(Sources),
                Gen.Select(Gen.Double[0, 0.999], Gen.Int[0, 6], Gen.OneOfConst(Pieces)).Array[1, 3]
            )
            .ForAll(
                test =>
                {
                    string text = File.ReadAllText(Input(test.Item1.File));
                    foreach (var (share, length, piece) in test.Item2)
                    {
                        int at = (int)(share * text.Length);
                        text = text[..at] + piece + text[Math.Min(text.Length, at + length)..];
                    }

                    var imported = Import(Named(test.Item1.Name), text);
                    if (imported.Outcomes[0].Fault is { } fault)
                        Assert.DoesNotContain("could not be read as a table", fault.Message);
                    else
                        Assert.All(imported.Data.Samples.Cast<DiscreteSample>(), sample =>
                            Assert.True(double.IsFinite(sample.Mean.Value))
                        );
                },
                2000
            );

    [Fact]
    public void An_exponential_histogram_has_the_edges_of_its_specification()
    {
        // At scale 1 the base is the square root of 2, so index 2 holds the values above 2. The second point has halved its scale.
        var sample = (DiscreteSample)
            Import(
                Named("x"),
                Export(10, """ "count":3,"scale":1,"positive":{"offset":2,"bucketCounts":[1,2]} """)
                    + Export(20, """ "count":9,"zeroCount":1,"scale":0,"positive":{"offset":1,"bucketCounts":[4,4]} """)
            )
                .Whole.Samples.Single();
        Assert.Equal([1L, 4, 4], sample.Counts);
        Assert.Equal("ranges > [0,0] (2,4] (4,8]", sample.Notes);

        static string Export(int second, string point) =>
            $$$"""{"resourceMetrics":[{"scopeMetrics":[{"metrics":[{"name":"x","exponentialHistogram":{"aggregationTemporality":2,"dataPoints":[{"startTimeUnixNano":"1","timeUnixNano":"17724096{{{second}}}000000000",{{{point}}}}]}}]}]}]}"""
            + "\n";
    }
}
