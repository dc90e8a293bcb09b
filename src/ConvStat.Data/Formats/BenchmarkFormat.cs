using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Samples;

namespace ConvStat.Data.Formats;

/// <summary>
/// The results of benchmark tools. They are ordinary JSON or CSV, but they state their unit, which may differ from row to
/// row, and they have summary rows among the measurements.
/// </summary>
/// <param name="plain">Reads a file as its ordinary format.</param>
internal sealed class BenchmarkFormat(Func<InputFile, Dataset> plain) : IFileFormat
{
    private const string Summaries = "_(mean|median|stddev|cv|BigO|RMS)$";

    private static readonly Tool[] Tools =
    [
        new(
            "hyperfine",
            @"""results""\s*:\s*\[\s*\{\s*""command""",
            @"results\.(times|mean|stddev|median|user|system|min|max)",
            "s"
        ),
        new("Google Benchmark", @"(?s)""context""\s*:.*""benchmarks""\s*:\s*\[", @"benchmarks\.(real|cpu)_time", "ns")
        {
            UnitColumn = ("benchmarks.time_unit", @"""time_unit""\s*:\s*""(\w+)"""),
            Measurements =
            [
                (@"""run_type""", "benchmarks.run_type -ne aggregate"),
                (@"\A(?![\s\S]*""run_type"")", $"benchmarks.name -notmatch '{Summaries}'"),
                (@"""error_occurred""", "benchmarks.error_occurred -ne $true"),
                (@"""skipped""", "benchmarks.skipped -ne $true"),
            ],
        },
        new("Google Benchmark", "(?m)^name,iterations,real_time,cpu_time,time_unit", "(real|cpu)_time", "ns")
        {
            UnitColumn = ("time_unit", ",([num]?s),"),
            Measurements = [("", $"name -notmatch '{Summaries}'")],
        },
        new("JMH", @"""primaryMetric""\s*:", @"primaryMetric\.(rawData|score)", "")
        {
            UnitColumn = ("primaryMetric.scoreUnit", @"""primaryMetric""[\s\S]*?""scoreUnit""\s*:\s*""([\w/]+)"""),
        },
        new(
            "BenchmarkDotNet",
            @"""HostEnvironmentInfo""\s*:",
            @"Benchmarks\.Statistics\.(OriginalValues|Mean|Median|Min|Max)",
            "ns"
        ),
        // These are whole iterations of many operations, and most are warm-up or overhead.
        new("BenchmarkDotNet", @"""HostEnvironmentInfo""\s*:", @"Benchmarks\.Measurements\.Nanoseconds", "ns")
        {
            Refusal =
                "Benchmarks.Measurements holds whole iterations, with warm-up and overhead among them. Name Benchmarks.Statistics.OriginalValues, which has the time of one operation.",
        },
    ];

    public bool Recognizes(InputFile file) => ToolOf(file) is not null;

    public Dataset Read(InputFile file)
    {
        var tool = ToolOf(file)!;
        if (tool.Refusal is { } refusal)
            throw new ConvStatException(ErrorId.InvalidParameter, refusal);
        file.Decisions.Add($"format: {tool.Name}");
        using var reader = file.Text.Open();
        string text = reader.ReadToEnd();
        string[] units =
        [
            .. (
                tool.UnitColumn is var (_, pattern)
                    ? Regex.Matches(text, pattern).Cast<Match>().Select(match => match.Groups[1].Value)
                    : []
            )
                .Distinct()
                .DefaultIfEmpty(tool.Unit),
        ];
        if (
            units.Select(unit => TimeUnits.InMilliseconds(OfOperation(unit)) is null ? unit : "").Distinct().Count() > 1
            && !file.Rows.Mentioned.Any(name => name is "mode" || name == tool.UnitColumn?.Name)
        )
            throw new ConvStatException(
                ErrorId.MixedInput,
                $"The results are in {TextFormat.List(units)}, which cannot be mixed. Keep one kind, as with -Where 'mode -eq avgt', or add mode to -GroupBy."
            );

        // The rows of each unit are read apart. Samples in different units of time merge in the finest.
        var (data, empty) = (new Dataset(), default(ConvStatException));
        foreach (string unit in units)
        {
            string[] conditions =
            [
                .. tool.Measurements.Where(each => Regex.IsMatch(text, each.Sign)).Select(each => each.Condition),
                .. units.Length > 1 ? [$"{tool.UnitColumn!.Value.Name} -eq '{unit}'"] : (string[])[],
            ];
            try
            {
                var part = plain(
                    file.With(
                        file.Rows with
                        {
                            Where =
                            [
                                .. file.Rows.Where,
                                .. conditions.Select(condition => new RowCondition(condition, new())),
                            ],
                            Unit = null,
                        },
                        column => tool.Holds(column) ? OfOperation(unit) : file.Rows.Unit
                    )
                );
                data.Add(part.Checked());
                data.Warnings.AddRange(part.Warnings.Except(data.Warnings));
            }
            catch (ConvStatException fault) when (fault.IsEmptySource)
            {
                empty = fault;
            }
        }

        return data.Groups.Count > 0
            ? data
            : throw (
                file.Rows.Where.Count > 0
                    ? empty!
                    : new(
                        ErrorId.NoData,
                        "The file has only summary rows, and no measurements. Run the benchmark again with its repetitions reported."
                    )
            );
    }

    private static string OfOperation(string unit) => unit.Replace("/op", "");

    private static Tool? ToolOf(InputFile file) =>
        Array.Find(Tools, tool =>
            file.Rows.Columns(file.Rows.ValueProperty is { } value ? [value] : file.Rows.Wanted ?? []).Any(tool.Holds)
            && Regex.IsMatch(file.Text.Preview, tool.Sign)
        );

    /// <param name="Sign">Text near the start of its files.</param>
    /// <param name="Columns">Those that hold times.</param>
    private sealed record Tool(string Name, string Sign, string Columns, string Unit)
    {
        /// <summary>The column that gives each row's unit, and how to find its values in the text.</summary>
        public (string Name, string Pattern)? UnitColumn { get; init; }

        /// <summary>The conditions that a measurement meets, each for files that show some sign.</summary>
        public (string Sign, string Condition)[] Measurements { get; init; } = [];

        public string? Refusal { get; init; }

        public bool Holds(string column) =>
            Regex.IsMatch(column, $@"\A({Columns})\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }
}
