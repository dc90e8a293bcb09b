// Runs each part of the netstandard2.0 core and readers on a .NET Framework runtime, which is what Windows PowerShell 5.1 has.
using ConvStat;
using ConvStat.Data.Formats;
using ConvStat.Data.Rows;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Rank;
using ConvStat.Samples;
using ConvStat.Simulation;
using ConvStat.Testing;

int passed = 0,
    failed = 0;
var authors = Sum([17, 28], [4, 38], [24, 23]);
var totals = Sum([3, 18, 20], [0, 48]);
Check("Wald", 7.4912396198069, ConvolutionTest.Equality(authors, totals, new(MethodCatalog.Wald)).Statistic);
Check(
    "Regularized",
    0.03911299877276487,
    ConvolutionTest.Equality(authors, totals, new(MethodCatalog.Regularized)).PValue
);
Check(
    "Pearson",
    0.269820056,
    ConvolutionTest.Fit(Sum([18, 55, 27]), Families.Binomial(2, 0.5), false, new(MethodCatalog.Pearson)).PValue
);

string[] names = ["A", "B"];
var table = new JointSample(names, null, [([0, 0], 30), ([0, 1], 10), ([1, 0], 20), ([1, 1], 40)]);
Check(
    "Sub-independence",
    50.0 / 3,
    SubIndependenceTest.Run(table, FormulaParser.Parse(["a + b"], names), new(MethodCatalog.Wald)).Statistic
);

var die = Families.Uniform(1, 6);
Check("Rank", 5, CovarianceRank.Analyze([CovarianceRank.ExactModel("X", [die, die])], null, JobControl.None).Rank);

var wide = Families.Uniform(1, 5000);
Check(
    "FFT",
    1.0 / 5000,
    new SumEstimate(SideModel.Of("X", [wide, wide]), null, JobControl.None).Points()[4999].Probability
);

// The rates that this seed gives on .NET 8 and later, as the help of Invoke-PowerSimulation shows them.
var options = new SimulationOptions
{
    Tests = [TestKind.Equality],
    Methods = [MethodCatalog.Regularized, MethodCatalog.Wald, MethodCatalog.Pearson],
    Seed = 1,
};
var rates = PowerSimulation.Run(new PaperModel(0.3, 0.8, 0.25).Scenario([10, 20, 20]), options, JobControl.None);
double[] expected = [0.1381, 0.21013, 0.08308];
for (int i = 0; i < expected.Length; i++)
    Check($"Simulated {rates[i].Method}", expected[i], rates[i].RejectionRate);

// A timed log in gzip, with the p-value that the help of Test-ConvolutionEquality shows, and each log format's mean as counted from the file.
var log = Import("latency/week-2/web-03.csv.gz", "Time", "Dns", "Connect", "Total");
Check(
    "Blocks",
    6.20531394415337E-41,
    ConvolutionTest
        .Equality(
            SideModel.Of([log[0], log[1]]),
            SideModel.Of([log[2]]),
            new(MethodCatalog.Regularized) { Within = new(2, 0.05m), Correlated = true }
        )
        .PValue
);
Check("W3C", 350.0 / 6, Import("formats/iis.log", "time", "time-taken")[0].Mean ?? 0);
Check("Access log", 0.35 / 6, Import("formats/nginx.log", "time_local", "rt")[0].Mean ?? 0);
Check("JSON", 0.351302 / 6, Import("formats/caddy.log", "ts", "duration")[0].Mean ?? 0);
Check("HAProxy", (29 + 96 + 35 + 36) / 4.0, Import("formats/haproxy.log", "accept_date", "Ta")[0].Mean ?? 0);
Check("JMH", 6, Import("formats/jmh.json", null, "primaryMetric.rawData")[0].Size);
Check("Scrape", 6500, Import("formats/metrics.prom", null, "request_duration_seconds")[0].Size);
Check("Range query", 12_000, Import("releases.json", null, "request_duration_seconds")[0].Size);
Check("OTLP metrics", 400, Import("formats/otlp-metrics.json", null, "http.server.request.duration")[0].Size);
Check("Zip", 0.35 / 6, Import("formats/week.zip", "time_local", "rt")[0].Mean ?? 0);
Check(
    "JSON document",
    (35 + 28 + 35) / 3.0,
    Import("formats/page.har", "log.entries.startedDateTime", "log.entries.time")[0].Mean ?? 0
);
Check("Quoted CSV", 5.0 / 6, Import("formats/perfmon.csv", "(PDH*", "*Queue Length")[0].Mean ?? 0);

Console.WriteLine($"Mono: {passed} passed, {failed} failed");
return failed;

static DiscreteSample[] Import(string example, string time, params string[] columns)
{
    var options = new RowOptions
    {
        Wanted = columns,
        RequiresWanted = true,
        TimeProperty = time,
    };
    var (data, files) = new FileImporter(options, new(), JobControl.None).Import([Path.Combine("examples", example)]);
    return files[0].Fault is { } fault ? throw fault : [.. data.Samples.Cast<DiscreteSample>()];
}

static SideModel Sum(params long[][] variables) =>
    SideModel.Of([
        .. variables.Select(counts => new DiscreteSample(
            "X",
            null,
            counts.Select((count, value) => ((decimal)value, count))
        )),
    ]);

void Check(string name, double wanted, double actual)
{
    if (Math.Abs(actual - wanted) <= 1e-8 * wanted)
    {
        passed++;
        return;
    }
    failed++;
    Console.WriteLine($"{name}: expected {wanted:R}, got {actual:R}");
}
