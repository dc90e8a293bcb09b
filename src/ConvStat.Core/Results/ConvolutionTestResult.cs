using ConvStat.Results;

namespace ConvStat;

/// <summary>The result of one test by one method.</summary>
public sealed class ConvolutionTestResult
{
    private readonly TestResultData data;

    internal ConvolutionTestResult(TestResultData data, double? adjustedPValue = null)
    {
        this.data = data;
        AdjustedPValue = adjustedPValue ?? PValue;
    }

    /// <summary>Fit, Equality or SubIndependence.</summary>
    public string Test => data.Test.ToString();

    /// <summary>Regularized, Wald or Pearson.</summary>
    public string Method => data.Method.ToString();

    /// <summary>The null hypothesis, such as <c>Dns + Connect ~ Total</c>.</summary>
    public string Hypothesis => data.Hypothesis;

    public string? Group => data.Group;

    public double Statistic => data.Statistic.Value;

    public double DegreesOfFreedom => data.Statistic.DegreesOfFreedom;

    public double PValue => data.Statistic.PValue;

    /// <summary>The p-value, allowing for the other groups that were tested with it.</summary>
    public double AdjustedPValue { get; }

    public double Alpha => data.Alpha;

    public bool Rejected => AdjustedPValue < Alpha;

    /// <summary>The result in words.</summary>
    public string Verdict => Verdicts.Describe(this);

    /// <summary>The total variation distance over the cells: the share of mass that would have to move.</summary>
    public double Distance => Math.Min(1, Cells.Sum(cell => Math.Abs(cell.Left - cell.Right)) / 2);

    /// <summary>The left side's mean less the right side's.</summary>
    public double MeanDifference => data.MeanDifference;

    /// <summary>The names of the variables, left side first.</summary>
    public ValueList<string> Variables => data.Variables;

    /// <summary>The size of each variable's sample.</summary>
    public ValueList<long> SampleSizes => data.SampleSizes;

    /// <summary>The observations that Pearson's test left out to make the sizes equal.</summary>
    public long Discarded => data.Discarded;

    /// <summary>The missing cells that were skipped; for sub-independence, the incomplete rows.</summary>
    public long Missing => data.Missing;

    public ValueList<ComparisonCell> Cells => data.Cells;

    public ValueList<string> Warnings => data.Warnings;

    public override string ToString() =>
        $"{(Group is null ? "" : Group + ": ")}{Hypothesis}: {Verdicts.Headline(this)} (p = {TextFormat.Number(AdjustedPValue, 3)})";

    internal ConvolutionTestResult Adjusted(double pValue) => new(data, pValue);
}
