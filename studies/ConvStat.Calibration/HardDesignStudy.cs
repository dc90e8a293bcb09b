using ConvStat.Methods;
using static ConvStat.Calibration.Printer;

namespace ConvStat.Calibration;

/// <summary>Every method's false alarms and power on designs with rare values, like variables and lopsided sizes.</summary>
internal static class HardDesignStudy
{
    public static void Run()
    {
        Title("Hard designs");
        var all = Design.Load("calibration.json").AsParallel().AsOrdered().Select(Measure).ToList();
        var (nulls, faults) = (
            all.FindAll(each => each.Design.NullIsTrue),
            all.FindAll(each => !each.Design.NullIsTrue)
        );

        Header("Method", "Mean false alarms", "Worst", "Nulls above 10%", "Mean power");
        Summarize("Regularized", each => each.Regularized);
        Summarize("Wald, numeric rank", each => each.Wald);
        Summarize("Wald, SuggestedRank", each => each.Suggested);
        Summarize("Pearson", each => each.Pearson);

        Header("Above 10% at SuggestedRank", "Test", "False alarms");
        foreach (var each in nulls.Where(each => each.Suggested > 0.1))
            Row(each.Design.Name, each.Design.Test, each.Suggested);

        Header(
            "Where Regularized trails by 3 points or more",
            "Test",
            "Regularized",
            "Pearson",
            "Wald, where its null holds 7.5%"
        );
        foreach (var each in faults)
        {
            // Wald's power counts only where it does not come from false alarms.
            var itsNull = nulls.Single(other =>
                other.Design.Family == each.Design.Family && other.Design.Test == each.Design.Test
            );
            double? wald = itsNull.Wald <= 0.075 ? each.Wald : null;
            if (Math.Max(each.Pearson, wald ?? 0) - each.Regularized >= 0.03)
                Row(each.Design.Name, each.Design.Test, each.Regularized, each.Pearson, wald);
        }

        Limit(
            nulls.Max(each => each.Regularized) <= 0.09
                && nulls.Average(each => each.Regularized) is >= 0.035 and <= 0.055
                && faults.Average(each => each.Regularized) >= 0.58,
            "no null above 9%, their mean from 3.5% to 5.5%, and a mean power of at least 58%"
        );

        void Summarize(string method, Func<Rates, double> rate) =>
            Row(
                method,
                nulls.Average(rate),
                nulls.Max(rate),
                nulls.Count(each => rate(each) > 0.1),
                faults.Average(rate)
            );
    }

    private static Rates Measure(Design design) =>
        new(
            design,
            design.Rate(MethodCatalog.Regularized),
            design.Rate(MethodCatalog.Wald),
            design.RateAtSuggestedRank(),
            design.Rate(MethodCatalog.Pearson)
        );

    private sealed record Rates(Design Design, double Regularized, double Wald, double Suggested, double Pearson);
}
