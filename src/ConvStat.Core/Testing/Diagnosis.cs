using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Results;

namespace ConvStat.Testing;

/// <summary>
/// Says in what way two sides differ: at one value, in the tail, in level or in spread. Each pattern is named, with its
/// usual cause, only where it is both clear of chance and most of the difference. Otherwise the widest gap is given.
/// </summary>
/// <param name="sides">The left and the right.</param>
internal sealed class Diagnosis(Comparison comparison, CumulativeGap gap, LinearModel[] sides, TestResultData result)
{
    /// <summary>A pattern that was picked from many needs this many standard errors.</summary>
    private const double Clear = 3;

    /// <summary>The tail begins at this share of the sums.</summary>
    private const double TailStart = 0.75;

    /// <summary>The side that a sentence is about: a total, if the other side is its stages, and otherwise the left.</summary>
    private readonly bool aboutLeft =
        result.Test == TestKind.Fit || sides[1].IsBaseline || sides[0].Variables.Count <= sides[1].Variables.Count;

    private readonly bool hasStages =
        result.Test == TestKind.Equality
        && !sides[1].IsBaseline
        && sides[0].Variables.Count != sides[1].Variables.Count;

    private string Subject => aboutLeft ? result.SideNames.Left : result.SideNames.Right;

    private string Other => aboutLeft ? result.SideNames.Right : result.SideNames.Left;

    private double[] SubjectPoints => aboutLeft ? comparison.LeftPoints : comparison.RightPoints;

    private double[] OtherPoints => aboutLeft ? comparison.RightPoints : comparison.LeftPoints;

    private int Sign => aboutLeft ? 1 : -1;

    private bool MeanIsClear => result.Size!.MeanInterval is var (lower, upper) && lower * upper > 0;

    private double DesignEffect => result.DesignEffect ?? 1;

    public string Describe() => Impossible() ?? OneValue() ?? Tail() ?? Level() ?? Spread() ?? Shape();

    /// <summary>For sub-independence, where the means always agree.</summary>
    public static string OfDependence(TupleComparison tuples, TestMethod method)
    {
        if (method.TestsFullIndependence)
            return "The variables depend on each other, which may or may not affect their sum.";
        double ratio = Math.Sqrt(Variance(tuples.Observed) / Variance(tuples.Model));
        return "The variables depend on each other in a way that changes their sum."
            + (
                Math.Abs(ratio - 1) < 0.02 ? ""
                : ratio > 1
                    ? $" Its spread is {TextFormat.Percent(ratio - 1)} wider than that of independent terms: they tend to rise together."
                : $" Its spread is {TextFormat.Percent(1 - ratio)} narrower than that of independent terms: one tends to make up for another."
            );
    }

    private static double Variance(LinearModel side) => side.Variables.Sum(variable => variable.CentralMoment(2));

    private string? Impossible()
    {
        if (result.Test != TestKind.Fit || !comparison.IsContradicted())
            return null;
        int point = gap
            .Thresholds.Select(threshold => threshold.Point)
            .Where(at => OtherPoints[at] == 0)
            .OrderByDescending(at => SubjectPoints[at])
            .First();
        return $"{Subject} reaches sums that the expected distribution rules out, most often at {Value(point)}: "
            + $"{TextFormat.Percent(comparison.RuledOutMass())} of its sums are impossible. Check the distribution's range.";
    }

    private string? OneValue()
    {
        // Among a few values, any shift is largest at one of them.
        var all = gap.Thresholds;
        if (all.Length < 8)
            return null;
        int at = 0;
        for (int i = 1; i < all.Length; i++)
            at = Math.Abs(Excess(i)) > Math.Abs(Excess(at)) ? i : at;
        double excess = Excess(at),
            own = SubjectPoints[all[at].Point],
            other = OtherPoints[all[at].Point];
        double p = Math.Min(
            0.5,
            Math.Max(
                comparison.Sizes.Null(comparison.LeftPoints[all[at].Point], comparison.RightPoints[all[at].Point]),
                Math.Min(own, other)
            )
        );
        double beside = Math.Max(0, Math.Max(Excess(at - 1) * Math.Sign(excess), Excess(at + 1) * Math.Sign(excess)));

        // The side with the excess has a peak there, which a shift would not make. Stages that move together make one too, at the least sum.
        double[] peaked = excess > 0 ? SubjectPoints : OtherPoints;
        double below = at > 0 ? peaked[all[at - 1].Point] : 0,
            above = at + 1 < all.Length ? peaked[all[at + 1].Point] : 0;
        bool stands =
            Math.Abs(excess) >= 0.7 * gap.Value
            && Math.Abs(excess) >= 3 * beside
            && Math.Max(own, other) >= 1.3 * Math.Max(below, above)
            && Math.Max(own, other) >= (at == 0 && hasStages ? 10 : 1.3) * Math.Min(own, other)
            && Math.Abs(excess) > (Clear + 0.5) * Math.Sqrt(DesignEffect * comparison.Sizes.Variance * p * (1 - p));
        return stands
            ? $"The sides differ at one value: {TextFormat.Percent(own)} of {Subject} is exactly {Value(all[at].Point)}, against {TextFormat.Percent(other)} of {Other}. "
                + "A timeout, a cap or a default value usually does this."
            : null;

        double Excess(int i) => i < 0 || i >= all.Length ? 0 : SubjectPoints[all[i].Point] - OtherPoints[all[i].Point];
    }

    private string? Tail()
    {
        int median = Array.Find(gap.Thresholds, threshold => LesserShare(threshold.Point) >= 0.5 - 1e-12).Point;
        int start = Math.Max(
            median + 1,
            Array.Find(gap.Thresholds, threshold => GreaterShare(threshold.Point) >= TailStart - 1e-12).Point
        );
        var clearest = gap
            .Thresholds.Where(threshold => threshold.Point >= start)
            .OrderByDescending(threshold => threshold.Size / threshold.Error)
            .FirstOrDefault();
        if (
            clearest.Size <= Clear * clearest.Error
            || Math.Abs(Area(start, signed: true)) < 0.7 * Area(0, signed: false)
        )
            return null;

        bool longer = Sign * clearest.Difference < 0;
        string cause = hasStages
            ? (
                longer
                    ? "Occasional stalls or retries outside the stages usually do this."
                    : "A timeout or a cap on the total usually does this."
            )
            : "A change in occasional stalls, retries or timeouts usually does this.";
        if (MeanIsClear)
            cause = $"{MeanSentence()} {cause}";
        foreach (double percent in (double[])[99, 99.9, 95, 90])
        {
            var (left, right) = (
                gap.Left.Percentile(percent / 100, result.Alpha),
                gap.Right.Percentile(percent / 100, result.Alpha)
            );
            var (own, other) = aboutLeft ? (left, right) : (right, left);
            if (longer ? own.Lower > other.Upper : own.Upper < other.Lower)
                return $"The sides differ in the tail: the {TextFormat.Of(percent)}th percentile is {TextFormat.Of(own.Value)} for {Subject}, and {TextFormat.Of(other.Value)} for {Other}. {cause}";
        }
        return $"The sides differ in the tail: {Shares(clearest.Point, above: true)}. {cause}";
    }

    private string MeanSentence()
    {
        var (lower, upper) = result.Size!.MeanInterval!.Value;
        string near = Amount(Math.Min(Math.Abs(lower), Math.Abs(upper))),
            far = Amount(Math.Max(Math.Abs(lower), Math.Abs(upper)));
        return $"{Subject} is {Amount(Math.Abs(result.MeanDifference))} {(Sign * result.MeanDifference > 0 ? "higher" : "lower")} on average than {Other}{(near == far ? "" : $" ({near} to {far})")}.";
    }

    private string? Level()
    {
        if (!MeanIsClear || Math.Abs(Area(0, signed: true)) < 0.7 * Area(0, signed: false))
            return null;
        bool higher = Sign * result.MeanDifference > 0;
        return $"{MeanSentence()} "
            + (
                !hasStages ? "A change that touches most observations usually does this."
                : higher ? "A stage may be missing."
                : "The stages may overlap, or one may be counted twice."
            );
    }

    private string? Spread()
    {
        double own = Variance(sides[aboutLeft ? 0 : 1]),
            other = Variance(sides[aboutLeft ? 1 : 0]);
        double noise = sides
            .SelectMany(side => side.Variables)
            .Where(variable => variable.Size > 0)
            .Sum(variable =>
                Math.Max(0, variable.CentralMoment(4) - Math.Pow(variable.CentralMoment(2), 2)) / variable.Size
            );
        if (
            Math.Abs(own - other) <= 2.5 * Math.Sqrt(DesignEffect * noise)
            || Math.Abs(own - other) <= 0.02 * Math.Max(own, other)
        )
            return null;
        return $"{(MeanIsClear ? "" : "The means agree, but ")}{Subject} varies {(own > other ? "more" : "less")}: its standard deviation is {Amount(Math.Sqrt(own))}, against {Amount(Math.Sqrt(other))} for {Other}. "
            + (
                !hasStages ? "A change in how mixed the conditions are, such as uneven load, usually does this."
                : own > other ? "The stages may slow down together."
                : "One stage may make up for another."
            );
    }

    private string Shape() =>
        gap.Value == 0
            ? "The test found a difference, though the estimated distributions are the same. Use the default method, Regularized."
            : $"The sides differ, in no one clear way. The gap is widest at {Value(gap.Widest.Point)}: {Shares(gap.Widest.Point, above: gap.Left.Shares[gap.Widest.Point] > 0.5)}.";

    /// <summary>The area between the cumulative curves from a point on. Over the whole grid, its signed form is the mean difference.</summary>
    private double Area(int from, bool signed)
    {
        double area = 0;
        for (int point = from; point < comparison.Grid.Length; point++)
            area +=
                gap.Left.Shares[point] - gap.Right.Shares[point] is var difference && signed
                    ? difference
                    : Math.Abs(difference);
        return area;
    }

    private double LesserShare(int point) => Math.Min(gap.Left.Shares[point], gap.Right.Shares[point]);

    private double GreaterShare(int point) => Math.Max(gap.Left.Shares[point], gap.Right.Shares[point]);

    /// <summary>Both sides' shares on one side of a threshold, with as many digits as tell them apart.</summary>
    private string Shares(int point, bool above)
    {
        double own = Share(aboutLeft ? gap.Left : gap.Right),
            other = Share(aboutLeft ? gap.Right : gap.Left);
        int digits = 3;
        while (digits < 12 && TextFormat.Number(100 * own, digits) == TextFormat.Number(100 * other, digits))
            digits++;
        return $"{TextFormat.Number(100 * own, digits)}% of {Subject} is {(above ? "above" : "at most")} {Value(point)}, against {TextFormat.Number(100 * other, digits)}% of {Other}";

        double Share(CumulativeDistribution side) => Math.Round(Math.Abs((above ? 1 : 0) - side.Shares[point]), 12);
    }

    private string Value(int point) => TextFormat.Of(comparison.Grid.ValueAt(point));

    private static string Amount(double value) => TextFormat.Number(value, 3);
}
