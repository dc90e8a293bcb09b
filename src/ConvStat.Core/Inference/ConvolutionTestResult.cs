using ConvStat.Inference;

namespace ConvStat;

/// <summary>The result of one test by one method.</summary>
public sealed class ConvolutionTestResult
{
    private readonly Findings findings;

    internal ConvolutionTestResult(Findings findings, double? adjustedPValue = null)
    {
        this.findings = findings;
        AdjustedPValue = adjustedPValue ?? PValue;
    }

    /// <summary>Fit, Equality or SubIndependence.</summary>
    public string Test => findings.Test.ToString();

    /// <summary>Regularized, Wald or Pearson.</summary>
    public string Method => findings.Method.ToString();

    /// <summary>The null hypothesis, such as <c>Dns + Connect ~ Total</c>.</summary>
    public string Hypothesis => findings.Hypothesis;

    public string? Group => findings.Group;

    public double Statistic => findings.Outcome.Statistic;

    public double DegreesOfFreedom => findings.Outcome.DegreesOfFreedom;

    public double PValue => findings.Outcome.PValue;

    /// <summary>The p-value, allowing for the other groups that were tested with it.</summary>
    public double AdjustedPValue { get; }

    public double Alpha => findings.Alpha;

    public bool Rejected => AdjustedPValue < Alpha;

    /// <summary>The result in words.</summary>
    public string Verdict => Verdicts.Describe(this);

    /// <summary>The total variation distance over the cells: the share of mass that would have to move.</summary>
    public double Distance => Math.Min(1, Cells.Sum(cell => Math.Abs(cell.Left - cell.Right)) / 2);

    /// <summary>The left side's mean less the right side's.</summary>
    public double MeanDifference => findings.MeanDifference;

    /// <summary>The names of the variables, left side first.</summary>
    public ValueList<string> Variables => findings.Variables;

    /// <summary>The size of each variable's sample.</summary>
    public ValueList<long> SampleSizes => findings.SampleSizes;

    /// <summary>The observations that Pearson's test left out to make the sizes equal.</summary>
    public long Discarded => findings.Discarded;

    /// <summary>The missing cells that were skipped; for sub-independence, the incomplete rows.</summary>
    public long Missing => findings.Missing;

    public ValueList<ComparisonCell> Cells => findings.Cells;

    public ValueList<string> Warnings => findings.Warnings;

    public override string ToString() =>
        $"{(Group is null ? "" : Group + ": ")}{Hypothesis}: {Verdicts.Headline(this)} (p = {Words.Number(AdjustedPValue, 3)})";

    internal ConvolutionTestResult Adjusted(double pValue) => new(findings, pValue);
}
