// Prints the tables of docs/calibration.md, and fails if the default method misses a limit.
using ConvStat.Calibration;

string? series = args.SkipWhile(arg => arg != "--series").ElementAtOrDefault(1);
(string Name, Action[] Studies)[] parts =
[
    ("Rates", [EverydayStudy.Run, HardDesignStudy.Run]),
    ("Search", [SearchStudy.Run]),
    ("Replicates", [ReplicateStudy.Run]),
    ("Small", [SmallSampleStudy.Run]),
    ("Families", [FamilyStudy.Run]),
    ("Trees", [TreeStudy.Run]),
    ("Bounds", [BoundStudy.Run]),
    ("Blocks", series is null ? [BlockStudy.Run] : [BlockStudy.Run, () => SeriesStudy.Run(series)]),
    ("Episodes", [() => EpisodeStudy.Run(series)]),
    ("Changes", [ChangePointStudy.Run]),
    ("Ranges", [RangeStudy.Run]),
    ("Fleets", [FleetStudy.Run]),
    ("Allowances", [AllowanceStudy.Run, ContributionStudy.Run]),
];
string[] names = [.. parts.Select(part => part.Name)],
    wanted = [.. args.TakeWhile(arg => arg != "--series")];
if (wanted.Except([.. names, "All"], StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no part '{unknown}'. Give any of: {string.Join(", ", names)}.");
    return 2;
}

foreach (var (name, studies) in parts)
{
    if (wanted.Length == 0 || wanted.Intersect([name, "All"], StringComparer.OrdinalIgnoreCase).Any())
        Array.ForEach(studies, study => study());
}

return Printer.Misses;
