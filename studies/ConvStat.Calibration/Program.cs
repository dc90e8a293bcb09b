// Prints the tables of docs/calibration.md, and fails if the default method misses its targets.
using ConvStat.Calibration;
using ConvStat.Methods;
using ConvStat.Rank;

TestMethod[] methods = [MethodCatalog.Regularized, MethodCatalog.Wald, MethodCatalog.Pearson];
SuggestedRank[] rules =
[
    SuggestedRank.Rule,
    new(1, 0),
    new(10, 0),
    new(10, 1),
    new(10, 3),
    new(30, 0),
    new(1000, 0),
    new(1000, 1),
];
var measured = Design
    .Load()
    .AsParallel()
    .AsOrdered()
    .Select(design => (Design: design, Rates: (double[])[.. design.Rates(methods), .. design.Rates(rules)]))
    .ToList();
var nulls = measured.FindAll(entry => entry.Design.NullIsTrue);
var alternatives = measured.FindAll(entry => !entry.Design.NullIsTrue);

Console.WriteLine($"{nulls.Count} true nulls and {alternatives.Count} alternatives, at alpha 0.05.\n");
Summarize("Method", methods.Select(method => method.ToString()), 0);
Summarize(
    "Wald's rank: eigenvalues within a factor, and times m at least",
    rules.Select(rule =>
        $"{rule.MostSpread}, {rule.LeastCount}{(rule == SuggestedRank.Rule ? " (SuggestedRank)" : "")}"
    ),
    methods.Length
);

var beyondHelp = nulls.Where(entry => entry.Rates[methods.Length] > 0.1);
Console.WriteLine(
    $"Above 10% at the suggested rank: {string.Join("; ", beyondHelp.Select(entry => $"{entry.Design.Name} ({entry.Design.Test}) {Percent(entry.Rates[methods.Length])}"))}.\n"
);

Console.WriteLine(
    "| Where Regularized trails by 3 points or more | Test | Regularized | Pearson | Wald, where its null holds 7.5% |\n|---|---|---|---|---|"
);
foreach (var (design, rates) in alternatives)
{
    // Wald's power counts only where it does not come from false alarms.
    string family = design.Name[..design.Name.LastIndexOf(',')];
    bool waldHolds =
        nulls.Single(entry => entry.Design.Name == $"{family}, null" && entry.Design.Test == design.Test).Rates[1]
        <= 0.075;
    if (Math.Max(rates[2], waldHolds ? rates[1] : 0) - rates[0] >= 0.03)
        Console.WriteLine(
            $"| {design.Name} | {design.Test} | {Percent(rates[0])} | {Percent(rates[2])} | {(waldHolds ? Percent(rates[1]) : "")} |"
        );
}

bool met =
    nulls.Max(entry => entry.Rates[0]) <= 0.09
    && nulls.Average(entry => entry.Rates[0]) is >= 0.035 and <= 0.055
    && alternatives.Average(entry => entry.Rates[0]) >= 0.58;
Console.WriteLine(
    $"\nRegularized {(met ? "meets" : "MISSES")} its targets: no null above 9%, their mean from 3.5% to 5.5%, mean power at least 58%."
);
return met ? 0 : 1;

void Summarize(string heading, IEnumerable<string> names, int first)
{
    Console.WriteLine(
        $"| {heading} | Mean false alarms | Worst | Nulls above 10% | Mean power |\n|---|---|---|---|---|"
    );
    foreach (var (i, name) in names.Index())
    {
        double[] alarms = [.. nulls.Select(entry => entry.Rates[first + i])];
        Console.WriteLine(
            $"| {name} | {Percent(alarms.Average())} | {Percent(alarms.Max())} | {alarms.Count(rate => rate > 0.1)} | {Percent(alternatives.Average(entry => entry.Rates[first + i]))} |"
        );
    }
    Console.WriteLine();
}

static string Percent(double rate) => $"{100 * rate:0.0}%";
