using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Results;

namespace ConvStat.Verdicts;

/// <summary>What a test found, seen from its subject. Every pattern of a verdict is looked for in this.</summary>
internal sealed class Evidence(Comparison comparison, CumulativeGap gap, Roles roles, TestResultData result)
{
    /// <summary>A pattern that was picked from many needs this many standard errors.</summary>
    public const double Clear = 3;

    public Comparison Comparison => comparison;

    public CumulativeGap Gap => gap;

    public Roles Roles => roles;

    public TestResultData Result => result;

    public string Subject => roles.Order(result.SideNames.Left, result.SideNames.Right).Subject;

    public string Reference => roles.Order(result.SideNames.Left, result.SideNames.Right).Reference;

    public double[] SubjectPoints => roles.Order(comparison.LeftPoints, comparison.RightPoints).Subject;

    public double[] ReferencePoints => roles.Order(comparison.LeftPoints, comparison.RightPoints).Reference;

    /// <summary>The subject's mean less the reference's.</summary>
    public double MeanExcess => roles.Sign * result.MeanDifference;

    /// <summary>The same during the episode, where there is one, or with outliers <see cref="Capped"/>.</summary>
    public double Excess =>
        result.Episode is null && Capped is { } sides ? sides.Subject.Mean - sides.Reference.Mean : result.Excess;

    /// <summary>The sides with their far outliers capped, where only that made the sevenths stand out.</summary>
    public Roles? Capped { get; init; }

    /// <summary>Whether the sevenths of the period differ from the reference, and none stands apart from the others.</summary>
    public bool StandsOutThroughout { get; init; }

    /// <summary>Null without an allowance or correlated terms.</summary>
    public CheckOutcome? Checks { get; init; }

    /// <summary>Null unless the variables were sampled at different times.</summary>
    public SameTimes? SameTimes { get; init; }

    /// <summary>Half the width of the mean difference's interval.</summary>
    public double MeanReach =>
        result.Size!.MeanInterval is var (lower, upper) ? (upper - lower) / 2 : double.PositiveInfinity;

    public bool MeanIsClear => result.MeanIsClear;

    public double DesignEffect => result.DesignEffect ?? 1;

    public static string Amount(double value) => TextFormat.Number(value, 3);

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public string Value(int point) => TextFormat.Of(comparison.Grid.ValueAt(point));

    public string MeanSentence()
    {
        var (lower, upper) = MeanIsClear ? result.Size!.MeanInterval!.Value : default;
        string near = Amount(Math.Min(Math.Abs(lower), Math.Abs(upper))),
            far = Amount(Math.Max(Math.Abs(lower), Math.Abs(upper)));
        return $"{Subject} is {Amount(Math.Abs(MeanExcess))} {(MeanExcess > 0 ? "higher" : "lower")} on average than {Reference}{(near == far ? "" : $" ({near} to {far})")}.";
    }

    /// <summary>How much of the area between the cumulative curves lies from a point on, with one sign.</summary>
    public double ShareOfArea(int from)
    {
        double signed = 0,
            whole = 0;
        for (int point = 0; point < comparison.Grid.Length; point++)
        {
            double difference = gap.Left.Shares[point] - gap.Right.Shares[point];
            (signed, whole) = (signed + (point >= from ? difference : 0), whole + Math.Abs(difference));
        }
        return whole == 0 ? 1 : Math.Abs(signed) / whole;
    }

    /// <summary>Both sides' shares on one side of a threshold, with as many digits as tell them apart.</summary>
    public string Shares(int point, bool above)
    {
        var (own, other) = roles.Order(Share(gap.Left), Share(gap.Right));
        int digits = 3;
        while (digits < 12 && TextFormat.Number(100 * own, digits) == TextFormat.Number(100 * other, digits))
            digits++;
        return $"{TextFormat.Number(100 * own, digits)}% of {Subject} is {(above ? "above" : "at most")} {Value(point)}, against {TextFormat.Number(100 * other, digits)}% of {Reference}";

        double Share(CumulativeDistribution side) => Math.Round(Math.Abs((above ? 1 : 0) - side.Shares[point]), 12);
    }
}
