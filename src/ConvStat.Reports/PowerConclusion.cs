using ConvStat.Hypotheses;

namespace ConvStat.Reports;

/// <summary>What a power study comes to, in a sentence.</summary>
internal static class PowerConclusion
{
    /// <summary>The power that a study is usually planned for.</summary>
    public const double UsualPower = 0.8;

    public static string Of(List<PowerResult> results)
    {
        var (faults, nulls) = (
            results.FindAll(result => !result.NullIsTrue),
            results.FindAll(result => result.NullIsTrue)
        );
        var worst = nulls.OrderByDescending(result => result.RejectionRate - result.Alpha).FirstOrDefault();
        string alarms = worst is null
            ? ""
            : $"Where nothing differs, {(nulls.Count == 1 ? "" : "at worst ")}{PowerAxis.Series(worst)} raises a false alarm {TextFormat.Percent(worst.RejectionRate)} of the time, "
                + $"{(worst.Lower > worst.Alpha ? "which is above" : "which keeps to")} the {TextFormat.Percent(worst.Alpha)} that alpha allows.";
        if (
            faults
                .GroupBy(result => (PowerAxis.Series(result), result.Test))
                .OrderByDescending(same => same.Average(result => result.RejectionRate))
                .ToList()
            is not [var best, ..] all
        )
            return alarms;
        var (enough, most) = (
            best.Where(result => result.RejectionRate >= UsualPower).ToList(),
            best.OrderByDescending(result => result.RejectionRate).First()
        );
        string method =
            best.Key.Item1
            + (
                all.Count == 1
                    ? ""
                    : $" has the most power{(all.Exists(other => other.Key.Test != best.Key.Test) ? $", in the {best.Key.Test} test," : "")} and"
            );
        string power =
            best.Count() == 1
                ? $"finds the difference {TextFormat.Percent(most.RejectionRate)} of the time, which {(enough.Count == 1 ? "reaches" : "falls short of")} the usual aim of 80%"
            : enough.Count == 0
                ? $"finds the difference at most {TextFormat.Percent(most.RejectionRate)} of the time, so no scenario reaches the usual aim of 80%"
            : $"reaches the usual aim of 80% in {TextFormat.Count(enough.Count)} of {TextFormat.Counted(best.Count(), "scenario")}, with as few as {TextFormat.Count(enough.Min(Observations))} observations in all";
        return $"{method} {power}. {alarms}".TrimEnd();
    }

    public static string Of(List<SampleSizeResult> results) =>
        results.OrderBy(result => Total(result.LeftSize, result.RightSize)).ToList() is var sorted
        && sorted is [var only]
            ? $"It takes {TextFormat.Count(Total(only.LeftSize, only.RightSize))} observations in all to find the difference {TextFormat.Percent(only.Power)} of the time."
            : $"It takes from {TextFormat.Count(Total(sorted[0].LeftSize, sorted[0].RightSize))} to {TextFormat.Count(Total(sorted[^1].LeftSize, sorted[^1].RightSize))} observations in all to reach the power, by the scenario and the test.";

    private static double Observations(PowerResult result) =>
        Total(result.LeftSize, result.Test == nameof(TestKind.Fit) ? [] : result.RightSize);

    private static double Total(IEnumerable<long> left, IEnumerable<long> right) =>
        left.Concat(right).Sum(size => (double)size);
}
