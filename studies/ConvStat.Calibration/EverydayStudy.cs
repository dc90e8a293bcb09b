using ConvStat.Methods;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>False alarms and power on designs like latencies and retry counts, beside Anderson-Darling on paired sums.</summary>
internal static class EverydayStudy
{
    public static void Run()
    {
        Title("Everyday designs");
        var all = Design.Load("everyday.json").AsParallel().AsOrdered().Select(Measure).ToList();
        var (nulls, faults) = (
            all.FindAll(each => each.Design.NullIsTrue),
            all.FindAll(each => !each.Design.NullIsTrue)
        );

        Header("", "Regularized", "-Unordered", "Anderson-Darling");
        Means("Mean false alarms", nulls);
        Row(
            "Worst false alarms",
            nulls.Max(each => each.Ordered),
            nulls.Max(each => each.Unordered),
            nulls.Max(each => each.Peer)
        );
        Means("Mean power", faults);
        foreach (var same in faults.GroupBy(each => each.Design.Fault))
            Means($"Power: {same.Key}", [.. same]);

        // The peer's rates come from 200 replicates, so a smaller lead may be chance.
        Header("Where Anderson-Darling leads by 7 points or more", "Regularized", "Anderson-Darling");
        foreach (var each in faults.Where(each => each.Peer - each.Ordered >= 0.07))
            Row(each.Design.Name, each.Ordered, each.Peer);

        Limit(
            nulls.Max(each => each.Ordered) <= 0.065 && faults.Average(each => each.Ordered) >= 0.67,
            "no null above 6.5%, and a mean power of at least 67%"
        );
    }

    private static Rates Measure(Design design) =>
        new(
            design,
            design.Rate(MethodCatalog.Regularized),
            design.Rate(MethodCatalog.Regularized, unordered: true),
            design.ApproximateRate.GetProperty("andersonDarling").GetDouble()
        );

    private static void Means(string name, List<Rates> rates) =>
        Row(
            name,
            rates.Average(each => each.Ordered),
            rates.Average(each => each.Unordered),
            rates.Average(each => each.Peer)
        );

    private sealed record Rates(Design Design, double Ordered, double Unordered, double Peer);
}
