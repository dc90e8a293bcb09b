using System.Text.Json.Nodes;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Series;

namespace ConvStat.Tests.Series;

public class ScanTests
{
    private static readonly JsonArray Expected = Reference.Load("scans.json").AsArray();

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, Expected.Count)];

    [Theory, MemberData(nameof(Cases))]
    public void Matches_the_reference_and_dates_what_was_planted(int index)
    {
        var reference = Expected[index];
        int days = reference["baseline"].AsArray().Count / 24;
        var scan = PeriodScan.OfValues(
            new(Side("period", 0), Side("baseline", -days).AsBaseline()),
            Memory.None,
            new(0, reference["share"].As<decimal>()),
            Direction.Higher
        );
        Close(reference["p"].As<double>(), scan.Rise.Test.PValue, 1e-6, 1e-300);
        Close(reference["before"].As<double>(), scan.Typical(0.05).Before, 1e-9);
        Close(reference["after"].As<double>(), scan.Typical(0.05).After, 1e-9);
        if (scan.Rise.Test.PValue >= 0.01)
            return;
        Assert.Equal(
            (reference["firstDay"].As<int>(), reference["endDay"].As<int>()),
            (scan.Rise.First, scan.Rise.End)
        );

        var (planted, found) = (reference["planted"].As<double[]>(), scan.Describe());
        Close(reference["during"].As<double>(), found.Own, 0.03);
        Close(planted[0], found.When is null ? 0 : Hours(found.When.From), 0, 1.5);
        Close(planted[1], found.When is null ? 168 : Hours(found.When.To), 0, 1.5);

        SideModel Side(string name, int start) =>
            SideModel.Of([
                Timed(
                    "T",
                    reference[name]
                        .As<double[][]>()
                        .SelectMany(
                            (hour, i) => hour.Select((value, j) => (start + (i + (j + 0.5) / hour.Length) / 24, value))
                        )
                ),
            ]);
    }

    private static double Hours(long time) => (UnixTime.ToDateTime(time) - new DateTime(2026, 3, 2)).TotalHours;
}
