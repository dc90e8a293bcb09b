using ConvStat.Convolution;
using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Testing;

/// <summary>Warnings about the data, whatever the method. They hold no figure of one group, so groups can share one.</summary>
internal static class DataWarnings
{
    public static IEnumerable<string> Of(SideEstimates sides, Decision decision, Finding? finding)
    {
        var (comparison, roles, options) = (sides.Comparison, sides.Roles, sides.Options);
        bool isExact = options is { Tolerance: null, Within: null, Correlated: false, OnlyMeans: false };
        return
        [
            .. comparison.Sizes.IsFit && sides.Ranges is null && options is { Within: null, Correlated: false }
                ? ForRuledOutSums(comparison)
                : [],
            .. isExact && sides.Ranges is null && comparison.Noise is null && decision.PValue >= options.Alpha
                ? ForMissedShift(comparison)
                : [],
            .. comparison.Noise is null && !options.Correlated ? ForCorrelatedTerms([roles.Left, roles.Right]) : [],
            .. sides.Ranges is null ? ForCompleteRows(roles) : [],
            .. sides.Clusters is { Replicates.Count: > 0 } design ? ForReplicates(design, decision.Kind) : [],
            .. decision.DecidedBy == CriterionName.Distribution
            && options.Method == MethodCatalog.Regularized
            && decision.PValue < options.Alpha
            && decision.PValue > options.Alpha / 10
                ? ForTinyTerm(comparison)
                : [],
            .. ForFarOutliers(comparison.Grid, roles.Left, roles.Right),
            .. ForDurationWithoutUnit(options.Within, roles.Unit),
            .. from excess in finding?.Facts.OfType<StageExcess>() ?? []
            where excess.Ceiling is not null
            select $"Far outliers hid the change. Where the verdict gives its size, values above {TextFormat.Of(excess.Ceiling)} count as that.",
        ];
    }

    /// <summary>The computed column that shows a total less its stages. Null where the sides are anything else.</summary>
    public static string? Remainder(Roles roles) =>
        roles
            is {
                HasStages: true,
                Subject: { Samples.Count: 1, Formula: { } total },
                Reference.Formula: { HasValueInRow: true } stages
            }
            ? $"Rest = {total.Less(stages)}"
            : null;

    private static IEnumerable<string> ForReplicates(ClusterDesign design, QuestionKind kind)
    {
        if (design.IsPair)
            yield return "There are only two experiments, so the result speaks for those two only, and not for the next one. Three or more show how much experiments differ.";
        if (design.LeftOut > 0)
            yield return "Some clusters lack a variable, and were left out of the comparison within clusters. The result's Clusters lists those that count.";
        if (
            kind is not (QuestionKind.Replicates or QuestionKind.Means)
            && design.Replicates[0].Sides.Variables.Count() > 2
        )
            yield return "-Tolerance, -Correlated and -Percentile compare the clusters pooled, so clusters with different levels can raise a false alarm. Without them, each cluster is compared within itself.";
    }

    /// <summary>A term of a few observations beside far larger ones is where false alarms can still be twice alpha.</summary>
    private static IEnumerable<string> ForTinyTerm(Comparison comparison)
    {
        const int Tiny = 20,
            Lopsided = 5;
        if (
            new[] { comparison.Left.Side, comparison.Right.Side }.Any(side =>
                side is { IsOneVariable: false, SmallestSize: < Tiny }
                && side.LargestSize >= Lopsided * side.SmallestSize
            )
        )
            yield return $"One term has under {TextFormat.Of(Tiny)} observations beside far larger samples. Its p-value may then be half of what it should be, so a result this close to alpha is weak. Collect more of that term.";
    }

    /// <summary>Where each request has its own remainder, comparing distributions would find a small one only by luck.</summary>
    private static IEnumerable<string> ForCompleteRows(Roles roles)
    {
        if (roles.Subject.Samples is not [var total] || Remainder(roles) is null)
            yield break;
        var stages = roles.Reference.Samples;
        if (
            stages.Any(stage => total.Noticed.CorrelatedWith.Contains(stage.Name, Names.Comparer))
            && stages.All(stage => Math.Abs(stage.Size - total.Size) <= 0.05 * total.Size)
        )
            yield return "The rows hold both the stages and the total, so a computed column shows each row's remainder exactly, which this test cannot. "
                + $"Where the rows are read, give -Property {TextFormat.Argument(Remainder(roles)!)}.";
    }

    public static IEnumerable<string> ForFarOutliers(Grid grid, params SideModel[] sides)
    {
        if (grid.Ceiling is { } ceiling)
            yield return $"Some values are too large to test as they are, so those above {TextFormat.Of(ceiling)} count as that in percentiles and their charts. "
                + (
                    sides.All(side => side.Tree is null)
                        ? "The mean difference has them in full."
                        : "The mean of a side that is more than a sum is capped in the same way."
                );
    }

    public static IEnumerable<string> ForDurationWithoutUnit(Allowance? within, string? unit)
    {
        if (within is { IsDuration: true } && TimeUnits.InMilliseconds(unit) is null)
            yield return $"The data have no known unit of time, so the duration in -Within counts in milliseconds, as {TextFormat.Of(Decimals.Trim(within.Amount))}. Give their unit with -Unit. If they are in seconds, that is -Unit s, and the amount is {TextFormat.Of(Decimals.Trim(within.Amount / 1000))}.";
    }

    /// <summary>Names the sums that the data reach and the expected distribution rules out, if there are any.</summary>
    private static IEnumerable<string> ForRuledOutSums(Comparison comparison)
    {
        string sums = TextFormat.List(
            Enumerable
                .Range(0, comparison.Grid.Length)
                .Where(point => comparison.LeftPoints[point] > 0 && comparison.RightPoints[point] == 0)
                .Select(point => TextFormat.Of(comparison.Grid.ValueAt(point))),
            8
        );
        if (sums.Length == 0)
            yield break;
        yield return $"The data can add up to sums that the expected distribution rules out: {sums}. "
            + (comparison.IsContradicted() ? "" : "They are rare enough to be a rounded-off tail. ")
            + "If its last value means 'or more', use -OpenEnded.";
    }

    /// <summary>A method that ignores the order of the cells can miss a plain shift in data that are spread thinly.</summary>
    private static IEnumerable<string> ForMissedShift(Comparison comparison)
    {
        var (left, right) = (Moments(comparison.LeftPoints), Moments(comparison.RightPoints));
        double error = Math.Sqrt(Math.Max(left.Variance, right.Variance) * comparison.Sizes.Variance);
        if (comparison.Sizes.Smallest >= 5 && Math.Abs(left.Mean - right.Mean) > 4 * error + 1e-9)
            yield return "The means of the sides are far apart, yet the test did not reject: it compares cell by cell, and these data are spread too thinly. "
                + "Pool them with a larger -BinWidth.";

        static (double Mean, double Variance) Moments(double[] points)
        {
            double mean = points.Select((mass, point) => mass * point).Sum();
            return (mean, points.Select((mass, point) => mass * (point - mean) * (point - mean)).Sum());
        }
    }

    private static IEnumerable<string> ForCorrelatedTerms(IReadOnlyList<SideModel> sides)
    {
        var pairsOfRows =
            from sameRows in sides.GroupBy(
                side => side.IsBaseline,
                (_, same) => same.SelectMany(side => side.Samples).ToList()
            )
            from pair in sameRows.SelectMany(
                (a, i) =>
                    sameRows
                        .Skip(i + 1)
                        .Where(b => a.Group == b.Group && a.Noticed.CorrelatedWith.Contains(b.Name, Names.Comparer))
                        .Select(b => $"{a.Name} with {b.Name}")
            )
            select pair;
        string pairs = TextFormat.List(pairsOfRows.Distinct(), 3);
        if (pairs.Length > 0)
            yield return $"Some variables come from the same rows and are correlated ({pairs}), but this test assumes independent samples, "
                + "so its p-value may be off. To allow for it, give -TimeProperty or -InOrder where the rows are read. "
                + "-Correlated allows for terms that rise together, and Test-SubIndependence checks whether the dependence changes their sum.";
    }
}
