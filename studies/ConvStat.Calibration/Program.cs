// Prints the tables of docs/calibration.md, and fails if the default method misses a limit.
using ConvStat.Calibration;

string? series = args.SkipWhile(arg => arg != "--series").ElementAtOrDefault(1);
string[] parts = [.. args.TakeWhile(arg => arg != "--series").DefaultIfEmpty("All")];
if (
    parts
        .Except(
            ["All", "Rates", "Bounds", "Blocks", "Episodes", "Fleets", "Allowances"],
            StringComparer.OrdinalIgnoreCase
        )
        .FirstOrDefault() is
    { } unknown
)
{
    Console.Error.WriteLine(
        $"There is no part '{unknown}'. Give Rates, Bounds, Blocks, Episodes, Fleets or Allowances."
    );
    return 2;
}

if (Wanted("Rates"))
{
    EverydayStudy.Run();
    HardDesignStudy.Run();
}
if (Wanted("Bounds"))
    BoundStudy.Run();
if (Wanted("Blocks"))
{
    BlockStudy.Run();
    if (series is not null)
        SeriesStudy.Run(series);
}
if (Wanted("Episodes"))
    EpisodeStudy.Run(series);
if (Wanted("Fleets"))
    FleetStudy.Run();
if (Wanted("Allowances"))
{
    AllowanceStudy.Run();
    ContributionStudy.Run();
}
return Printer.Misses;

bool Wanted(string part) => parts.Intersect([part, "All"], StringComparer.OrdinalIgnoreCase).Any();
