using ConvStat.Findings;

namespace ConvStat.Series;

/// <summary>What a check keeps of a scan once its test is over. It holds no rows, since a fleet has thousands.</summary>
/// <param name="Baseline">The baseline's days, each with its typical value.</param>
/// <param name="Memory">The days since the baseline, with the period's among them.</param>
/// <param name="Incident">The period's worst hours, if they are worth a mention.</param>
internal sealed record ScanSummary(
    TypicalValues Typical,
    Scale Scale,
    IReadOnlyList<Day> Baseline,
    Memory Memory,
    LesserIncident? Incident
)
{
    /// <param name="alpha">The p-value that the level must reach.</param>
    public static ScanSummary Of(PeriodScan scan, double alpha) =>
        new(
            scan.Typical(alpha),
            scan.Usual.Scale,
            scan.Usual.Days,
            scan.Remember(),
            Incidents.Worst(scan.Usual, scan.Hours)
        );

    /// <summary>Each day's typical value, or its share of failures.</summary>
    public IEnumerable<(Day Day, double Value)> Values =>
        Baseline
            .Concat(Memory.Days)
            .Select(day => (day, Scale.IsShare ? day.Total / day.Size : Scale.ValueOf(day.Level / day.Weight)));
}
