using System.Globalization;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>Deals the days of a real series into two halves at random. Nothing differs, so every rejection is a false alarm.</summary>
internal static class SeriesStudy
{
    /// <param name="folder">Holds CSV files with a header, and a time and a value in each row.</param>
    public static void Run(string folder)
    {
        Title("Real series, split by days");
        Header("Series", "Rows", "Days", "False alarms, plain", "With blocks", "Warned of bursts");
        List<(double Rate, bool Warned)> all = [];
        foreach (string path in Files(folder))
        {
            var rows = Read(path);
            DateTime[] days = [.. rows.Select(row => row.Time.Date).Distinct()];
            bool warned = new Log(
                "A",
                "B",
                [.. rows.Select(row => new object?[] { row.Time, row.Value, 0 })]
            ).WarnsOfBursts();
            all.Add((Rate(blocks: true), warned));
            Row(
                Path.GetFileNameWithoutExtension(path),
                rows.Count,
                days.Length,
                Rate(blocks: false),
                all[^1].Rate,
                warned ? "yes" : "no"
            );

            double Rate(bool blocks) => BlockStudy.Rate(random => Split(random).Test(blocks).Rejected);

            Log Split(Random random)
            {
                var half = days.OrderBy(_ => random.Next()).Take(days.Length / 2).ToHashSet();
                return new(
                    "A",
                    "B",
                    [
                        .. rows.Select(row =>
                            half.Contains(row.Time.Date)
                                ? [row.Time, row.Value, null]
                                : new object?[] { row.Time, null, row.Value }
                        ),
                    ]
                );
            }
        }
        Limit(
            all.Count > 0 && all.Average(each => each.Rate) <= 0.07 && all.TrueForAll(each => each.Warned),
            $"mean false alarms of at most 7% ({100 * all.Sum(each => each.Rate) / Math.Max(1, all.Count):0.0}%), and a warning on every series"
        );
    }

    public static IEnumerable<string> Files(string folder) =>
        Directory.GetFiles(folder, "*.csv").Order(StringComparer.Ordinal);

    public static List<(DateTime Time, decimal Value)> Read(string path) =>
        File.ReadLines(path)
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(fields =>
                (
                    Time: DateTime.Parse(fields[0], CultureInfo.InvariantCulture),
                    Value: decimal.Parse(fields[1], CultureInfo.InvariantCulture)
                )
            )
            .ToList();
}
